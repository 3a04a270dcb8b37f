package dev.weir.lexicons.tables;

import dev.weir.lexicons.keys.SqlType;

/**
 * Counts or sums by key, in a table of their own that {@link Feed}s fill. It has the columns {@code key}, {@code n}, {@link #WITH_SENSITIVE} and
 * {@code listed}. A key is counted whether or not anything has that address yet.
 */
public record Counter(String sqlName, SqlType keyType, boolean isSum) {
    /** The key of the one row of a counter that has no keys. */
    public static final String TOTAL = "";

    /** The column that counts what {@code n} does, and the sensitive records too. */
    public static final String WITH_SENSITIVE = "n_all";

    /** A sum of 64-bit values can outgrow 64 bits. */
    public SqlType type() {
        return isSum ? SqlType.NUMERIC : SqlType.BIGINT;
    }
}
