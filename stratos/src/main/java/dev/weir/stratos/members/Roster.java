package dev.weir.stratos.members;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a service's stream has said of its members, and how far each one's commits have been stored. It grants nothing:
 * it says whom to follow, and who has just left.
 */
public record Roster(Sql sql, Did service) {
    /** The cursor of a member of whom nothing has been read. */
    public static final long START = -1;

    /** Longer than the service's own cache may go on calling somebody a member. */
    private static final Duration DEPARTURE = Duration.ofSeconds(90);

    /** Somebody joined or left. The numbers rise in the order of committing, since one process writes them. */
    public record Change(Did member, long number) {}

    /** The cursor of each member who has not left, up to a limit. */
    public Map<Did, Long> cursors(int limit) {
        return cursorsWhere("left_at IS NULL ORDER BY did LIMIT ?", limit);
    }

    /** Waits for, and then keeps out, any other transaction that stores what this service has sent. */
    public void lock() {
        sql.list(
                "SELECT pg_advisory_xact_lock(hashtextextended(current_schema() || ?, 0))",
                row -> true,
                service.value());
    }

    public Map<Did, Long> cursors(Collection<Did> members) {
        return cursorsWhere("did = ANY (?::text[])", Sql.texts(members));
    }

    private Map<Did, Long> cursorsWhere(String condition, Object value) {
        Map<Did, Long> cursors = new LinkedHashMap<>();
        sql.forEach(
                "SELECT did, seq FROM stratos_members WHERE service = ? AND " + condition,
                row -> cursors.put(new Did(row.getString(1)), row.getLong(2)),
                service.value(),
                value);
        return cursors;
    }

    public void saveCursor(Did member, long seq) {
        sql.update(
                "UPDATE stratos_members SET seq = ? WHERE service = ? AND did = ?",
                seq,
                service.value(),
                member.value());
    }

    /** Adds a member whom the stream has announced, or whom only a query has confirmed, and returns the cursor. */
    public long join(Did member, boolean isAnnounced) {
        sql.update("""
                INSERT INTO stratos_members AS m (service, did, announced) VALUES (?, ?, ?)
                ON CONFLICT (service, did) DO UPDATE SET announced = excluded.announced, left_at = NULL, change = DEFAULT
                WHERE m.left_at IS NOT NULL OR (excluded.announced AND NOT m.announced)""", service.value(), member.value(), isAnnounced);
        return requireNonNull(cursors(List.of(member)).get(member));
    }

    /** The cursor stays, for a member who comes back. */
    public void leave(Did member) {
        sql.update("""
                INSERT INTO stratos_members (service, did, announced, left_at) VALUES (?, ?, false, now())
                ON CONFLICT (service, did) DO UPDATE SET announced = false, left_at = now(), change = DEFAULT""", service.value(), member.value());
    }

    /** Those whom the stream has announced, and who have not left. */
    public List<Did> announced() {
        return sql.list(
                "SELECT did FROM stratos_members WHERE service = ? AND announced",
                row -> new Did(row.getString(1)),
                service.value());
    }

    public boolean hasJustLeft(Did member) {
        return sql.first(
                        "SELECT FROM stratos_members WHERE service = ? AND did = ? AND left_at > now() - ? * interval '1 second'",
                        row -> true,
                        service.value(),
                        member.value(),
                        DEPARTURE.toSeconds())
                .isPresent();
    }

    long lastChange() {
        return sql.list(
                        "SELECT coalesce(max(change), 0) FROM stratos_members WHERE service = ?",
                        row -> row.getLong(1),
                        service.value())
                .get(0);
    }

    List<Change> changesAfter(long number, int limit) {
        return sql.list(
                "SELECT did, change FROM stratos_members WHERE service = ? AND change > ? ORDER BY change LIMIT ?",
                row -> new Change(new Did(row.getString(1)), row.getLong(2)),
                service.value(),
                number,
                limit);
    }
}
