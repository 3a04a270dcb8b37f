package dev.weir.pages.shell;

/** Somewhere to go. */
public record Link(String text, String address) {}
