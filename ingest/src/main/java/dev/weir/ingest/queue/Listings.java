package dev.weir.ingest.queue;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table {@code collections}: what is kept since when, and how far the relay's listing of each has been read. */
public final class Listings {
    private static final String IS_OPEN =
            "NOT companion AND NOT dropped AND (listing = 'asked' OR listing = 'due' AND (SELECT backfill FROM upkeep) = 'all')";

    /**
     * A listing that is not done.
     *
     * @param isOfEveryone whether it goes through {@code listRepos}. All such listings are one, and move together
     * @param problem why it last failed; null if it did not
     */
    public record Listing(
            Nsid collection,
            long round,
            boolean isOfEveryone,
            @Nullable String cursor,
            int attempts,
            boolean isDue,
            @Nullable String problem) {}

    private Listings() {}

    /** Makes the table agree with what the apps want. A collection that is wanted again counts as a new one. */
    public static void want(Sql sql, Wanted wanted) {
        List<Nsid> all = Stream.concat(wanted.collections().stream(), wanted.companions().stream())
                .distinct()
                .toList();
        sql.update("UPDATE collections SET dropped = true WHERE collection <> ALL (?::text[])", Sql.texts(all));
        long since = Math.max(System.currentTimeMillis(), coverage(sql) + 1);
        sql.update("DELETE FROM collections WHERE dropped AND collection = ANY (?::text[])", Sql.texts(all));
        sql.update(
                """
                INSERT INTO collections (collection, companion, wanted_since)
                SELECT name, companion, ? FROM unnest(?::text[], ?::boolean[]) w(name, companion)
                ON CONFLICT (collection) DO UPDATE SET companion = excluded.companion""",
                since,
                Sql.texts(all),
                Sql.booleans(all, collection -> !wanted.collections().contains(collection)));
    }

    public static Set<Nsid> dropped(Sql sql) {
        return Set.copyOf(
                sql.list("SELECT collection FROM collections WHERE dropped", row -> new Nsid(row.getString(1))));
    }

    public static long coverage(Sql sql) {
        return sql.list("SELECT max(wanted_since) FROM collections", row -> row.getLong(1))
                .get(0);
    }

    /** Begins every listing again. One that is asked for runs whatever {@code --backfill} says. */
    public static void restart(Sql sql, boolean isAsked) {
        sql.update("""
                UPDATE collections SET listing = CASE WHEN ? OR listing = 'asked' THEN 'asked' ELSE 'due' END, round = round + 1,
                  of_everyone = false, cursor = NULL, attempts = 0, due_at = now(), problem = NULL""", isAsked);
    }

    public static void retryNow(Sql sql) {
        sql.update("UPDATE collections SET due_at = now(), attempts = 0");
    }

    public static List<Listing> open(Sql sql) {
        return sql.list(
                "SELECT collection, round, of_everyone, cursor, attempts, due_at <= now(), problem FROM collections WHERE "
                        + IS_OPEN + " ORDER BY of_everyone DESC, due_at",
                row -> new Listing(
                        new Nsid(row.getString(1)),
                        row.getLong(2),
                        row.getBoolean(3),
                        row.getString(4),
                        row.getInt(5),
                        row.getBoolean(6),
                        row.getString(7)));
    }

    /** Turns these listings into one of everyone, from its start. */
    public static void widen(Sql sql, Set<Nsid> collections) {
        sql.update(
                "UPDATE collections SET of_everyone = true, cursor = NULL, round = round + 1 WHERE collection = ANY (?::text[]) AND "
                        + IS_OPEN,
                Sql.texts(collections));
    }

    /** Stores the cursor after a page. With none, the listing is done. */
    public static void advance(Sql sql, Listing listing, @Nullable String cursor) {
        change(
                sql,
                listing,
                "cursor = ?::text, listing = CASE WHEN ? THEN 'done' ELSE listing END, attempts = 0, due_at = now(), problem = NULL",
                cursor,
                cursor == null);
    }

    /** One that has got nowhere tries the listing by collection again, in case the relay has gained it. */
    public static void postpone(Sql sql, Listing listing, Duration wait, String problem) {
        change(
                sql,
                listing,
                "attempts = attempts + 1, due_at = now() + ? * interval '1 millisecond', problem = ?, of_everyone = of_everyone AND cursor IS NOT NULL",
                wait.toMillis(),
                problem);
    }

    private static void change(Sql sql, Listing listing, String assignments, @Nullable Object first, Object second) {
        sql.update(
                "UPDATE collections SET " + assignments + " " + """
                 WHERE listing <> 'done' AND (collection = ? OR of_everyone AND ?)
                   AND (SELECT round FROM collections WHERE collection = ?) = ?""",
                first,
                second,
                listing.collection().value(),
                listing.isOfEveryone(),
                listing.collection().value(),
                listing.round());
    }
}
