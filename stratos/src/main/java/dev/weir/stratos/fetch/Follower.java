package dev.weir.stratos.fetch;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows one service's enrolments, and each member's commits. A batch's records and cursors are stored in one
 * transaction, so after a crash both are there or neither is.
 */
final class Follower implements AutoCloseable {
    /** The content of any more members is asked for, like that of a service with no stream. */
    private static final int MAX_MEMBERS = 10_000;

    private static final int PAUSES_BEFORE_A_ROLL_CALL = 5;
    private static final int SOCKETS_PER_ROUND = 50;
    private static final Duration ROUND = Duration.ofMillis(100);

    /** With many members the waits grow further, so that a service that is down gets about 50 calls a second at most. */
    private static final Duration WAIT_PER_MEMBER = Duration.ofMillis(20);

    private final Term term;
    private final Pace pace;
    private final PrivateStore store;
    private final RecordStream.Shared shared;
    private final RecordStream enrolments;
    private final Map<Did, RecordStream> members = new ConcurrentHashMap<>();
    private final Set<Did> unopened = new LinkedHashSet<>();
    private final Set<Did> confirmed = ConcurrentHashMap.newKeySet();
    private @Nullable Set<Did> unheard;
    private long lastHeard;
    private boolean hasNamedAMemberAgain;

    Follower(
            Term term,
            StratosService service,
            GuardedWebSockets sockets,
            PrivateStore store,
            StratosMetrics metrics,
            Pace pace) {
        this.pace = pace;
        this.term = term;
        this.store = store;
        shared = new RecordStream.Shared(service, sockets, new Inbox(), new AtomicInteger(-1), metrics);
        enrolments = new RecordStream(shared, null, Roster.START);
    }

    void run(StopSignal stop) throws InterruptedException {
        term.call(sql -> roster(sql).cursors(MAX_MEMBERS)).forEach(this::follow);
        enrolments.open(pace.longestWait());
        while (!stop.isRaised()) {
            openSome();
            if (shared.inbox().hasStoppedASocket()) { // not reading is no pause in a roll call
                lastHeard = System.nanoTime();
            }
            List<StreamEvent> events = shared.inbox().take(ROUND);
            if (!events.isEmpty() || !confirmed.isEmpty() || isRollCallOver()) {
                store(events);
            }
        }
    }

    /** Whether it would follow this account, if that turned out to be a member. */
    boolean wants(Did account) {
        return !enrolments.isMissing() && members.size() < MAX_MEMBERS && !members.containsKey(account);
    }

    /** Whether an edit by this account would come now. */
    boolean hears(Did account) {
        RecordStream stream = members.get(account);
        return stream != null && stream.isConnected() && stream.problem() == null;
    }

    /** Takes a member whom the stream has not announced. */
    void confirm(Did member) {
        confirmed.add(member);
    }

    private Roster roster(Sql sql) {
        return new Roster(sql, term.service());
    }

    private void follow(Did member, long cursor) {
        if (members.size() < MAX_MEMBERS
                && members.putIfAbsent(member, new RecordStream(shared, member, cursor)) == null) {
            unopened.add(member);
        }
    }

    private void openSome() {
        Duration longestWait =
                Collections.max(List.of(pace.longestWait(), WAIT_PER_MEMBER.multipliedBy(members.size())));
        for (Did member : unopened.stream().limit(SOCKETS_PER_ROUND).toList()) {
            unopened.remove(member);
            requireNonNull(members.get(member)).open(longestWait);
        }
    }

    /** The first name may take longer than the others. */
    private boolean isRollCallOver() {
        return unheard != null
                && enrolments.isConnected()
                && System.nanoTime() - lastHeard
                        > pace.rollCallPause().toNanos() * (hasNamedAMemberAgain ? 1 : PAUSES_BEFORE_A_ROLL_CALL)
                && shared.inbox().isEmpty();
    }

    /** If this fails, the follower ends, so what it has changed in memory never counts. */
    private void store(List<StreamEvent> events) {
        Map<Did, Long> cursors = new LinkedHashMap<>();
        List<Outcome> outcomes = new ArrayList<>();
        term.run(sql -> {
            roster(sql).lock();
            events.forEach(event -> apply(sql, event, cursors, outcomes));
            cursors.forEach(roster(sql)::saveCursor);
            for (Did member : List.copyOf(confirmed)) {
                confirmed.remove(member);
                if (!members.containsKey(member) && !roster(sql).hasJustLeft(member)) {
                    follow(member, roster(sql).join(member, false));
                }
            }
            if (events.isEmpty() && isRollCallOver()) {
                // A service that only announces newcomers makes no roll call, so the queries alone decide there.
                if (hasNamedAMemberAgain) {
                    requireNonNull(unheard).forEach(member -> drop(sql, member));
                }
                unheard = null;
            }
        });
        cursors.forEach(
                (member, seq) -> Optional.ofNullable(members.get(member)).ifPresent(stream -> stream.stored(seq)));
        outcomes.forEach(shared.metrics()::count);
    }

    private void apply(Sql sql, StreamEvent event, Map<Did, Long> cursors, List<Outcome> outcomes) {
        if (event instanceof StreamEvent.Committed commit) {
            RecordStream stream = members.get(commit.member());
            if (stream != null && commit.seq() > cursors.getOrDefault(commit.member(), stream.cursor())) {
                commit.ops().forEach(op -> outcomes.add(apply(sql, op)));
                cursors.put(commit.member(), commit.seq());
            }
        } else if (event instanceof StreamEvent.Rewound rewound) {
            cursors.put(rewound.member(), Roster.START);
        } else if (event instanceof StreamEvent.Refused refused) {
            outcomes.add(refused.outcome());
        } else if (event instanceof StreamEvent.RollCall) {
            unheard = new HashSet<>(roster(sql).announced());
            hasNamedAMemberAgain = false;
            lastHeard = System.nanoTime();
        } else if (event instanceof StreamEvent.Joined joined) {
            boolean isKnown = unheard != null && unheard.remove(joined.member());
            hasNamedAMemberAgain |= isKnown;
            if (!isKnown) {
                follow(joined.member(), roster(sql).join(joined.member(), true));
            }
            lastHeard = System.nanoTime();
        } else if (event instanceof StreamEvent.Left left) {
            Optional.ofNullable(unheard).ifPresent(names -> names.remove(left.member()));
            drop(sql, left.member());
        } else {
            throw new IllegalArgumentException("Unknown event " + event.getClass());
        }
    }

    private Outcome apply(Sql sql, StreamEvent.Op op) {
        PrivateRecord content = op.content();
        if (content == null) {
            store.delete(sql, op.uri(), term.service());
            return op.isDelete() ? Outcome.DELETED : Outcome.MALFORMED;
        }
        Miss.forget(sql, term.service(), op.uri());
        return store.put(sql, content) == PrivateStore.Outcome.TOO_LARGE ? Outcome.TOO_LARGE : Outcome.STORED;
    }

    private void drop(Sql sql, Did member) {
        roster(sql).leave(member);
        unopened.remove(member);
        Optional.ofNullable(members.remove(member)).ifPresent(RecordStream::close);
    }

    Report report(@Nullable String fetchProblem) {
        String problem = Stream.concat(
                        Stream.ofNullable(enrolments.problem()),
                        members.entrySet().stream()
                                .flatMap(member -> Stream.ofNullable(
                                                member.getValue().problem())
                                        .map(cause -> "for " + member.getKey() + ", " + cause)))
                .findFirst()
                .orElse(members.size() < MAX_MEMBERS ? null : "only " + MAX_MEMBERS + " members are followed");
        int connected = (int)
                members.values().stream().filter(RecordStream::isConnected).count();
        return new Report(
                !enrolments.isMissing(), enrolments.isConnected(), members.size(), connected, problem, fetchProblem);
    }

    @Override
    public void close() {
        enrolments.close();
        members.values().forEach(RecordStream::close);
    }
}
