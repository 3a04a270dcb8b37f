package dev.weir.pages.render;

/** How much room a record gets. */
public enum Size {
    /** A page of its own. The renderer may write the {@code h1}; if it does not, the page adds one. */
    PAGE,
    /** A card among others, which has no heading. */
    CARD
}
