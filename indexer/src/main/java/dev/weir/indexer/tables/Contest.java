package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Keeps a {@code unique} view right: in each group of rivals, the row with the greatest time and key has the flag.
 * Rivals share an author, and so a partition, so no other indexer can touch a group.
 */
final class Contest {
    private record Rank(long timeMicros, String rkey) {
        static Rank of(Facts facts) {
            return new Rank(facts.timeMicros(), facts.uri().rkey().value());
        }

        boolean beats(Rank other) {
            return timeMicros != other.timeMicros ? timeMicros > other.timeMicros : rkey.compareTo(other.rkey) > 0;
        }
    }

    /** The best of a group's stored rows. */
    private record Leader(Bytes group, String uri, Rank rank, boolean hasFlag) {}

    private final String tableName;
    private final Table table;
    private final Membership membership;

    private Contest(String tableName, Table table, Membership membership) {
        this.tableName = tableName;
        this.table = table;
        this.membership = membership;
    }

    static List<Contest> allOf(String tableName, Table table) {
        return table.memberships().stream()
                .filter(membership -> !membership.unique().isEmpty())
                .map(membership -> new Contest(tableName, table, membership))
                .toList();
    }

    void createIndex(Sql sql) {
        sql.execute("CREATE INDEX ON %1$s (%2$s, _time, _rkey) WHERE %2$s IS NOT NULL"
                .formatted(tableName, Layout.quote(membership.groupColumn())));
    }

    /**
     * Settles every group that has lost its winner or gains a row. Call it between deleting and inserting.
     *
     * @param arriving the winners among these get the flag, in place
     */
    void settle(Sql sql, List<Row> removed, List<NewRow> arriving, CounterChanges counters) {
        Map<Bytes, Integer> challengers = bestOfEachGroup(arriving);
        Set<Bytes> groups = new HashSet<>(challengers.keySet());
        removed.stream()
                .filter(row -> row.isIn(membership))
                .map(row -> row.groupIn(membership))
                .filter(Objects::nonNull)
                .forEach(groups::add);

        List<String> toFlip = new ArrayList<>();
        for (Leader leader : leaders(sql, groups)) {
            Integer challenger = challengers.get(leader.group());
            boolean wins = challenger == null
                    || leader.rank().beats(Rank.of(arriving.get(challenger).facts()));
            if (wins) {
                challengers.remove(leader.group());
            }
            if (wins != leader.hasFlag()) {
                toFlip.add(leader.uri());
            }
        }
        challengers
                .values()
                .forEach(winner -> arriving.set(winner, arriving.get(winner).in(membership)));
        flip(sql, toFlip, counters);
    }

    private Map<Bytes, Integer> bestOfEachGroup(List<NewRow> rows) {
        Map<Bytes, Integer> best = new HashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            Bytes group = rows.get(i).row().groupIn(membership);
            if (group != null) {
                best.merge(
                        group,
                        i,
                        (a, b) -> Rank.of(rows.get(a).facts())
                                        .beats(Rank.of(rows.get(b).facts()))
                                ? a
                                : b);
            }
        }
        return best;
    }

    private List<Leader> leaders(Sql sql, Set<Bytes> groups) {
        if (groups.isEmpty()) {
            return List.of();
        }
        return sql.list(
                """
                SELECT g, best.* FROM unnest(?::bytea[]) g, LATERAL (
                    SELECT _uri, _time, _rkey, %s FROM %s t WHERE t.%s = g.g
                    ORDER BY _time DESC, _rkey DESC LIMIT 1) best""".formatted(Layout.quote(membership.flag()), tableName, Layout.quote(membership.groupColumn())),
                row -> new Leader(
                        Bytes.wrap(row.getBytes(1)),
                        row.getString(2),
                        new Rank(Sql.micros(row, 3), row.getString(4)),
                        row.getBoolean(5)),
                Sql.bytes(groups, group -> group));
    }

    private void flip(Sql sql, List<String> uris, CounterChanges counters) {
        if (!uris.isEmpty()) {
            sql.forEach(
                    "UPDATE %1$s SET %2$s = NOT %2$s WHERE _uri = ANY (?::text[]) RETURNING %3$s"
                            .formatted(tableName, Layout.quote(membership.flag()), Row.columns(table)),
                    stored -> {
                        Row after = Row.read(table, stored);
                        counters.replace(after.with(membership, !after.isIn(membership)), after);
                    },
                    Sql.texts(uris));
        }
    }
}
