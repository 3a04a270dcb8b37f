package dev.weir.pages.definitions;

import org.jspecify.annotations.Nullable;

/**
 * One filled view of a definition.
 *
 * @param isLink whether it is there for its address, and not for its text
 */
public record ViewLine(String text, @Nullable Destination destination, boolean isLink) {}
