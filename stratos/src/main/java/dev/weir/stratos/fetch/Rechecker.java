package dev.weir.stratos.fetch;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.store.LackingStub;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Notices the edits that no stream reports, since one may have narrowed a record's boundaries. It asks again for fetched
 * content, a batch at a time and in turn, and deletes what the service now has in another version. No other answer deletes
 * anything: a service that refuses Weir's credential says "not found" too.
 */
record Rechecker(Term term, StratosService service, PrivateStore store, Follower follower, Pace pace) {
    private record Fetched(long id, LackingStub stub) {}

    void run(StopSignal stop) {
        long after = 0;
        Duration wait = pace.recheckPause();
        while (stop.pause(wait)) {
            List<Fetched> batch = batchAfter(after);
            after = batch.size() < ContentQueries.MAX_URIS
                    ? 0
                    : batch.get(batch.size() - 1).id();
            Duration asked = recheck(
                    batch.stream()
                            .map(Fetched::stub)
                            .filter(stub -> !follower.hears(stub.uri().did()))
                            .toList(),
                    stop);
            wait = Collections.max(List.of(pace.recheckPause(), asked));
        }
    }

    private List<Fetched> batchAfter(long id) {
        return term.database()
                .call(sql -> sql.list(
                        "SELECT id, uri, cid, stored_at FROM private_records"
                                + " WHERE service = ? AND origin = 'FETCH' AND id > ? ORDER BY id LIMIT ?",
                        row -> new Fetched(
                                row.getLong(1),
                                new LackingStub(
                                        RecordUri.parse(row.getString(2)),
                                        row.getString(3),
                                        Datetimes.ofMicros(Sql.micros(row, 4)))),
                        service.did().value(),
                        id,
                        ContentQueries.MAX_URIS));
    }

    /** Returns how long the service wants to be left alone. */
    private Duration recheck(List<LackingStub> stubs, StopSignal stop) {
        if (stubs.isEmpty()) {
            return Duration.ZERO;
        }
        ContentQueries.Answers result = ContentQueries.ask(service, stubs, stop);
        result.answers().stream()
                .filter(answer -> answer.outcome() == Outcome.OTHER_CID)
                .forEach(answer -> term.run(sql -> discard(sql, answer.stub())));
        return Optional.ofNullable(result.failure())
                .map(ServiceException::waitAsked)
                .orElse(Duration.ZERO);
    }

    /** Unless a newer version has come meanwhile. */
    private void discard(Sql sql, LackingStub outdated) {
        new Roster(sql, service.did()).lock();
        if (PrivateStore.entriesAt(sql, outdated.uri()).stream()
                .anyMatch(entry -> entry.service().equals(service.did())
                        && entry.origin() == PrivateRecord.Origin.FETCH
                        && entry.cid().equals(outdated.cid()))) {
            store.delete(sql, outdated.uri(), service.did());
        }
    }
}
