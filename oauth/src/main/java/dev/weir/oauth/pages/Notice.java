package dev.weir.oauth.pages;

import java.util.List;

/**
 * A page that only says something.
 *
 * @param links the first is the one that most will want
 */
public record Notice(String title, String text, List<Link> links) {}
