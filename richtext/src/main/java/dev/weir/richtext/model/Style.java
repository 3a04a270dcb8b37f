package dev.weir.richtext.model;

/** How a span is set. Styles combine. */
public enum Style {
    BOLD,
    ITALIC,
    UNDERLINE,
    STRIKE,
    HIGHLIGHT,
    SUBSCRIPT,
    SUPERSCRIPT,
    KEYBOARD,
    CODE,
    MATH
}
