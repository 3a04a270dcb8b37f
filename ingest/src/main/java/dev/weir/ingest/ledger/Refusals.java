package dev.weir.ingest.ledger;

import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The stored refusals: the newest few of each account, for a week. */
public final class Refusals {
    private static final int KEPT_PER_ACCOUNT = 50;
    private static final String SELECT = "SELECT did, seq, reason, detail, paths, refused_at FROM refusals";

    private Refusals() {}

    static void store(Sql sql, List<Refusal> refusals) {
        Map<String, List<Refusal>> byAccount =
                refusals.stream().collect(Collectors.groupingBy(refusal -> Objects.toString(refusal.did(), "")));
        byAccount.forEach((did, all) -> {
            all.stream()
                    .filter(refusal -> refusal.reason() == RefusalReason.TOO_MANY_RECORDS)
                    .findFirst()
                    .ifPresent(refusal -> sql.update(
                            "INSERT INTO full_accounts VALUES (?, ?) ON CONFLICT (did) DO UPDATE SET detail = excluded.detail",
                            did,
                            refusal.detail()));
            for (Refusal refusal : all.subList(Math.max(0, all.size() - KEPT_PER_ACCOUNT), all.size())) {
                sql.update(
                        """
                        INSERT INTO refusals (did, seq, reason, detail, paths) VALUES (?, ?, ?, ?, ?)
                        ON CONFLICT (did, seq, reason) DO UPDATE SET detail = excluded.detail, refused_at = excluded.refused_at""",
                        did,
                        refusal.seq(),
                        refusal.reason().label(),
                        refusal.detail(),
                        Sql.texts(refusal.paths()));
            }
            sql.update("""
                    DELETE FROM refusals WHERE did = ? AND refused_at <
                        (SELECT refused_at FROM refusals WHERE did = ? ORDER BY refused_at DESC OFFSET ? LIMIT 1)""", did, did, KEPT_PER_ACCOUNT - 1);
        });
    }

    /** A refusal as it is kept. */
    public record Kept(Refusal refusal, Instant time) {}

    /** Newest first. */
    public static List<Kept> of(Sql sql, Did did) {
        return sql.list(SELECT + " WHERE did = ? ORDER BY refused_at DESC", Refusals::read, did.value());
    }

    /** The newest of all accounts, for any of these reasons. */
    public static List<Kept> latest(Sql sql, List<RefusalReason> reasons, int limit) {
        return sql.list(
                SELECT + " WHERE reason = ANY (?::text[]) ORDER BY refused_at DESC LIMIT ?",
                Refusals::read,
                Sql.texts(reasons, RefusalReason::label),
                limit);
    }

    /** How many are kept, for each reason that any is. */
    public static Map<RefusalReason, Long> countByReason(Sql sql) {
        Map<RefusalReason, Long> counts = new EnumMap<>(RefusalReason.class);
        sql.forEach(
                "SELECT reason, count(*) FROM refusals GROUP BY reason",
                row -> counts.put(reasonOf(row.getString(1)), row.getLong(2)));
        return counts;
    }

    private static Kept read(ResultSet row) throws SQLException {
        return new Kept(
                new Refusal(
                        row.getString(1).isEmpty() ? null : new Did(row.getString(1)),
                        row.getLong(2),
                        reasonOf(row.getString(3)),
                        row.getString(4),
                        List.of((String[]) row.getArray(5).getArray())),
                Datetimes.ofMicros(Sql.micros(row, 6)));
    }

    private static RefusalReason reasonOf(String label) {
        return RefusalReason.valueOf(label.toUpperCase(Locale.ROOT));
    }

    /** Why records of the account have been left out, if any have. Unlike the refusals, it is kept while it is true. */
    public static Optional<String> fullness(Sql sql, Did did) {
        return sql.first("SELECT detail FROM full_accounts WHERE did = ?", row -> row.getString(1), did.value());
    }

    static void forgetFullness(Sql sql, Did did) {
        sql.update("DELETE FROM full_accounts WHERE did = ?", did.value());
    }

    public static void forgetOld(Sql sql) {
        sql.update("DELETE FROM refusals WHERE refused_at < now() - interval '7 days'");
    }
}
