package dev.weir.lexicons.queries;

/** How a parameter is read. */
public enum ParameterType {
    TEXT,
    /** A handle or a DID. */
    ACCOUNT,
    AT_URI,
    INTEGER,
    BOOLEAN,
    DATETIME,
    /** A day in UTC, as {@code 2026-01-31}. */
    DATE,
    /** The name of a {@link Period}. */
    PERIOD,
    /** Text to search for. */
    SEARCH,
    /** An http or https address. */
    URL,
    /** An ANProto hash, also as a record key has it. */
    HASH,
    /** A boundary of private records, with or without its service. Empty, it stands for any. */
    BOUNDARY;

    /** Whether a request may leave it out, which is the same as an empty text. */
    public boolean isOptional() {
        return this == BOUNDARY;
    }
}
