package dev.weir.oauth.pages;

/** What is around every page. */
public record Frame(String host, String stylesheet) {}
