package dev.weir.ingest.resync;

import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.storage.entries.Head;
import java.net.URI;
import java.time.Duration;

/** Does what an account's mark asks for. */
public record Fetcher(
        Trackers trackers,
        Repositories repositories,
        Hosts hosts,
        Downloads downloads,
        URI relay,
        IngestMetrics metrics) {
    private static final Duration AGE_FOR_HISTORY = Duration.ofMinutes(1);
    private static final Duration AGE_FOR_REPAIR = Duration.ofSeconds(2);
    private static final Duration PATIENCE_WITH_PAUSES = Duration.ofMinutes(5);

    /** How an attempt ended, if it did not fail. */
    sealed interface Result {}

    /** There was nothing to do, or somebody else is doing it. */
    record Idle() implements Result {}

    /** The account is at another host than the one whose turn this was. */
    record Moved(String host) implements Result {}

    /** The PDS has been asked, and the log changed as needed. */
    record Done(long records) implements Result {}

    /** Does something during a turn at a PDS. */
    @FunctionalInterface
    public interface Errand<T> {
        T run(PdsVisit visit) throws FetchException;
    }

    /** The caller holds a turn at the entry's host. */
    Result attempt(FetchQueue.Entry entry) throws FetchException {
        Did did = entry.did();
        boolean isHistory = entry.reason().compareTo(Head.Resync.HISTORY) <= 0 && entry.attempts() == 0;
        URI pds = entry.reason() == Head.Resync.DELETED
                ? null
                : repositories.locate(
                        did, System.nanoTime() - (isHistory ? AGE_FOR_HISTORY : AGE_FOR_REPAIR).toNanos());
        if (pds != null && !Hosts.nameOf(pds).equals(entry.host())) {
            return new Moved(Hosts.nameOf(pds));
        }
        try (Resync resync = Resync.tryBegin(trackers, did).orElse(null)) {
            Head.Resync mark = resync == null ? null : resync.account().mark();
            if (resync != null && mark == Head.Resync.DELETED) {
                return new Done(resync.purge().total());
            } else if (resync == null
                    || mark == null
                    || pds == null
                    || (mark != Head.Resync.AUDIT && !resync.account().status().active())) {
                return new Idle();
            }
            return new Done(reconcile(new PdsVisit(this, resync, pds), mark));
        }
    }

    private static long reconcile(PdsVisit visit, Head.Resync mark) throws FetchException {
        if (mark == Head.Resync.AUDIT) {
            HostClient.Standing standing = visit.standing();
            if (visit.believe(standing.status()) || visit.resync().step(steps -> steps.confirm(standing.rev()))) {
                return 0;
            }
        }
        try {
            Tally tally = visit.withRepository(repo -> visit.resync().apply(repo, true));
            return tally.total() - tally.leftOut();
        } catch (FetchException e) {
            if (visit.believe(visit.statusBehind(e))) {
                return 0;
            }
            throw e;
        }
    }

    /** Waits for a turn at the account's PDS, outside the queue. A host that asks for a short pause gets it. */
    public <T> T visit(Did did, Errand<T> errand) throws FetchException {
        URI pds = repositories.locate(did, System.nanoTime());
        String host = Hosts.nameOf(pds);
        for (boolean mayRetry = true; ; mayRetry = false) {
            hosts.enter(host, mayRetry ? Duration.ofSeconds(10) : PATIENCE_WITH_PAUSES, trackers.stop());
            try (Resync resync = Resync.begin(trackers, did)) {
                T result = errand.run(new PdsVisit(this, resync, pds));
                hosts.succeeded(host);
                return result;
            } catch (FetchException e) {
                hosts.failed(host, e, true);
                if (!mayRetry || e.kind() != FetchException.Kind.RATE_LIMITED) {
                    throw e;
                }
            } finally {
                hosts.leave(host);
            }
        }
    }
}
