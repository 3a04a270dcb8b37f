package dev.weir.lexicons.queries;

/** Who may see a record that fails its table's {@code public}. */
public enum Audience {
    /** Nobody. */
    PUBLIC,
    /** Whoever asks, since the rows are the viewer's own. */
    AUTHOR,
    /** The viewer, if it is theirs. For rows that are asked for by their URI. */
    PUBLIC_OR_AUTHOR
}
