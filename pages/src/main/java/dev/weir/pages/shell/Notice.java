package dev.weir.pages.shell;

import java.util.List;

/**
 * Says why there is nothing to show.
 *
 * @param ways where to go on, the likeliest first
 */
public record Notice(String title, String text, List<Link> ways) {}
