package dev.weir.ingest;

import java.util.Locale;

/** Whose history is wanted, beyond what the stream shows. */
public enum Backfill {
    /** That of every account which the relay lists or the stream shows. */
    ALL,
    /** That of the accounts which the stream shows. */
    SEEN,
    /** Nobody's. */
    OFF;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
