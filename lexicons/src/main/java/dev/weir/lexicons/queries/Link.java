package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.Key;

/** The rows of {@code view} that a record points at, up to {@code limit}. */
public record Link(Key.Link key, String view, int limit) {}
