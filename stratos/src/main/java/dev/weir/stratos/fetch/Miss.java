package dev.weir.stratos.fetch;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.store.LackingStub;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Why asking for a stub's content did not bring it, and when it is asked for again.
 *
 * @param cid the stub's. A stub with another starts afresh
 */
public record Miss(RecordUri uri, String cid, Outcome outcome, int attempts, Instant dueAt) {
    private static final Backoff RETRIES = new Backoff(Duration.ofSeconds(1), Duration.ofHours(1));

    /** That is the service's failing, and not the stub's, so the wait stays short. */
    private static final Backoff RETRIES_UNANSWERED = new Backoff(Duration.ofMillis(500), Duration.ofSeconds(30));

    static Miss of(LackingStub stub, Outcome outcome, int attempts) {
        Backoff waits = outcome == Outcome.UNANSWERED ? RETRIES_UNANSWERED : RETRIES;
        return new Miss(stub.uri(), stub.cid(), outcome, attempts, Instant.now().plus(waits.after(attempts)));
    }

    public static List<Miss> find(Sql sql, Did service, Collection<RecordUri> uris) {
        return sql.list(
                "SELECT uri, cid, outcome, attempts, due_at FROM stratos_misses WHERE service = ? AND uri = ANY (?::text[])",
                row -> new Miss(
                        RecordUri.parse(row.getString(1)),
                        row.getString(2),
                        Outcome.valueOf(row.getString(3)),
                        row.getInt(4),
                        Datetimes.ofMicros(Sql.micros(row, 5))),
                service.value(),
                Sql.texts(uris));
    }

    /** Those that are about these very stubs, and not about earlier ones at their addresses. */
    static Map<RecordUri, Miss> ofEach(Sql sql, Did service, List<LackingStub> stubs) {
        Map<RecordUri, String> cids = new HashMap<>();
        stubs.forEach(stub -> cids.put(stub.uri(), stub.cid()));
        return find(sql, service, cids.keySet()).stream()
                .filter(miss -> miss.cid().equals(cids.get(miss.uri())))
                .collect(Collectors.toMap(Miss::uri, miss -> miss));
    }

    /** How many stubs wait for another attempt, by what became of the last. */
    public static Map<Outcome, Long> count(Sql sql, Did service) {
        Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);
        sql.forEach(
                "SELECT outcome, count(*) FROM stratos_misses WHERE service = ? GROUP BY 1",
                row -> counts.put(Outcome.valueOf(row.getString(1)), row.getLong(2)),
                service.value());
        return counts;
    }

    void save(Sql sql, Did service) {
        forget(sql, service, uri);
        sql.update(
                "INSERT INTO stratos_misses VALUES (?, ?, ?, ?, ?, ?)",
                service.value(),
                uri.toString(),
                cid,
                outcome.name(),
                attempts,
                dueAt);
    }

    static void forget(Sql sql, Did service, RecordUri uri) {
        sql.update("DELETE FROM stratos_misses WHERE service = ? AND uri = ?", service.value(), uri.toString());
    }

    static void forgetDueBefore(Sql sql, Did service, Instant time) {
        sql.update("DELETE FROM stratos_misses WHERE service = ? AND due_at < ?", service.value(), time);
    }
}
