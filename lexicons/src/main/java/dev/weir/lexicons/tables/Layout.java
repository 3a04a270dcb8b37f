package dev.weir.lexicons.tables;

import org.jspecify.annotations.Nullable;

/** The names of what every generation has, and how names are written in SQL. */
public final class Layout {
    /** Raise this whenever the same plan would store other rows, columns or indexes: every app is then rebuilt. */
    public static final int VERSION = 8;

    /** Each account's status and handle. */
    public static final String ACCOUNTS = "_accounts";

    /** The column of {@link #ACCOUNTS} with the words of its handle and display name. */
    public static final String NAME_WORDS = "_name_words";

    /** The column of {@link #ACCOUNTS} by which it is sorted by name. */
    public static final String NAME = "_name";

    /** Which records name which blobs. */
    public static final String BLOBS = "_blobs";

    /** The records that are not valid, with the reason. */
    public static final String QUARANTINE = "_quarantine";

    /** Which commits of each account are in the tables. */
    public static final String REVISIONS = "_revisions";

    /** Hashes of the words that any row has had. */
    public static final String VOCABULARY = "_vocabulary";

    /** The labels and takedowns that apply. */
    public static final String LABELS = "_labels";

    /** The column of a record's table, and of {@link #ACCOUNTS}, that is false where {@link #LABELS} has nothing. */
    public static final String LABELLED = "_labelled";

    /** The column that keeps a record out of lists and counts, unless the request opts in. */
    public static final String SENSITIVE = "_sensitive";

    private Layout() {}

    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    public static String quote(String schema, String table) {
        return quote(schema) + '.' + quote(table);
    }

    /**
     * The condition under which a row is in lists and counts. Indexes are made with the same words.
     *
     * @param prefix a table's alias and a dot, or nothing
     */
    public static String visible(String prefix, @Nullable Membership membership) {
        return "NOT " + prefix + "_hidden" + (membership == null ? "" : " AND " + prefix + quote(membership.flag()));
    }

    /** The condition under which {@code uri} belongs to the account {@code did}, as a range of the primary key. */
    public static String ownedBy(String uri, String did) {
        return uri + " > 'at://' || " + did + " || '/' AND " + uri + " < 'at://' || " + did + " || '0'";
    }
}
