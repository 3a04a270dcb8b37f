package dev.weir.sandbox.stratos;

/** How a write differs from the usual one, in the ways that the real service's do. */
public enum Quirk {
    /** As {@code applyWrites} does it: the record's CID is the plain one, and the stub's {@code createdAt} is a TID. */
    BATCHED,
    /** The stub is not written. After an edit, the old one stays behind. */
    NO_STUB
}
