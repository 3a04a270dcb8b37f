package dev.weir.stratos.fetch;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.members.EnrolmentQueries;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.store.LackingStub;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks one service for the content that its stubs lack, a call at a time, and ever more rarely for what it does not get. */
final class Hydrator {
    private static final Logger LOG = LoggerFactory.getLogger(Hydrator.class);
    private static final Duration INTERVAL = Duration.ofMillis(300);
    private static final Backoff RETRIES = new Backoff(Duration.ofMillis(300), Duration.ofSeconds(4));

    private final Term term;
    private final StratosService service;
    private final PrivateStore store;
    private final Follower follower;
    private final StratosMetrics metrics;
    private volatile @Nullable ServiceException failure;
    private int failures;

    Hydrator(Term term, StratosService service, PrivateStore store, Follower follower, StratosMetrics metrics) {
        this.term = term;
        this.service = service;
        this.store = store;
        this.follower = follower;
        this.metrics = metrics;
    }

    /** Why the service last failed as a whole, until it answers again. */
    @Nullable
    String problem() {
        return Optional.ofNullable(failure).map(ServiceException::getMessage).orElse(null);
    }

    void run(LiveApps apps, StopSignal stop) {
        // A new start may have a new credential, so everything is tried at once.
        term.run(sql -> Miss.forgetDueBefore(sql, service.did(), Instant.now().plus(Duration.ofDays(1))));
        StubSearch search = new StubSearch(term, apps);
        while (!stop.isRaised()) {
            boolean hasMore = service.firstLookup().isDone() && search.step(page -> fetch(page, stop));
            ServiceException last = failure;
            if (last != null) {
                stop.pause(Collections.max(List.of(RETRIES.after(failures), last.waitAsked())));
            } else if (!hasMore) {
                stop.pause(INTERVAL);
            }
        }
    }

    /** Returns whether all that were due have been tried. */
    private boolean fetch(List<LackingStub> page, StopSignal stop) {
        if (page.isEmpty()) {
            return true;
        }
        Map<RecordUri, Miss> misses = term.database().call(sql -> Miss.ofEach(sql, service.did(), page));
        ToIntFunction<LackingStub> attempts = stub ->
                Optional.ofNullable(misses.get(stub.uri())).map(Miss::attempts).orElse(0);
        Instant now = Instant.now();
        List<LackingStub> due = page.stream()
                .filter(stub -> Optional.ofNullable(misses.get(stub.uri()))
                                .map(Miss::dueAt)
                                .orElse(now)
                                .compareTo(now)
                        <= 0)
                .sorted(Comparator.comparingInt(attempts))
                .toList();
        for (int from = 0; from < due.size(); from += ContentQueries.MAX_URIS) {
            if (!fetchBatch(due.subList(from, Math.min(due.size(), from + ContentQueries.MAX_URIS)), attempts, stop)) {
                return false;
            }
        }
        return true;
    }

    private boolean fetchBatch(List<LackingStub> stubs, ToIntFunction<LackingStub> attempts, StopSignal stop) {
        Set<Did> authors = stubs.stream().map(stub -> stub.uri().did()).collect(toSet());
        Map<Did, Long> before = term.database().call(sql -> new Roster(sql, service.did()).cursors(authors));
        ContentQueries.Answers result = ContentQueries.ask(service, stubs, stop);
        List<Outcome> outcomes = term.call(sql -> {
            Roster roster = new Roster(sql, service.did());
            roster.lock();
            // Where the stream has moved meanwhile, it may have brought the record's edit or its delete.
            Map<Did, Long> after = roster.cursors(authors);
            return result.answers().stream()
                    .filter(answer -> {
                        Did author = answer.stub().uri().did();
                        return before.getOrDefault(author, Roster.START)
                                .equals(after.getOrDefault(author, Roster.START));
                    })
                    .map(answer -> keep(sql, answer, attempts.applyAsInt(answer.stub()) + 1))
                    .toList();
        });
        outcomes.forEach(metrics::count);
        note(result.failure());
        if (result.failure() == null) {
            lookForMembers(authors, stop);
        }
        return result.failure() == null && !stop.isRaised();
    }

    private Outcome keep(Sql sql, ContentQueries.Answer answer, int attempts) {
        PrivateRecord content = answer.content();
        Outcome outcome = content != null && store.put(sql, content) == PrivateStore.Outcome.TOO_LARGE
                ? Outcome.TOO_LARGE
                : answer.outcome();
        if (outcome == Outcome.STORED) {
            Miss.forget(sql, service.did(), answer.stub().uri());
        } else {
            Miss.of(answer.stub(), outcome, attempts).save(sql, service.did());
        }
        return outcome;
    }

    /** Anybody can write a stub, so an author whom the stream has not announced gets a socket only on the service's word. */
    private void lookForMembers(Set<Did> authors, StopSignal stop) {
        try {
            for (Did author : authors) {
                if (!stop.isRaised()
                        && follower.wants(author)
                        && new EnrolmentQueries(service).ask(author).isPresent()) {
                    follower.confirm(author);
                }
            }
        } catch (ServiceException e) {
            LOG.debug("{} does not say who is a member: {}", service, e.getMessage());
        }
    }

    private void note(@Nullable ServiceException newest) {
        if (newest != null && failure == null) {
            LOG.warn("No records from {}: {}. Trying again.", service, newest.getMessage());
        }
        failures = newest == null ? 0 : failures + 1;
        failure = newest;
    }
}
