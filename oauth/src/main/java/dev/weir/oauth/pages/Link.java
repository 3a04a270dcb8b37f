package dev.weir.oauth.pages;

/** A way on from a page. */
public record Link(String text, String address) {}
