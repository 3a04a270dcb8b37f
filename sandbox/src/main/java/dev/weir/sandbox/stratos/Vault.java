package dev.weir.sandbox.stratos;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Change;
import dev.weir.sandbox.network.Journal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the service holds: its members, and their private repositories. Any thread may use it. */
final class Vault {
    /** Of a member's older events, only those that hold a record's current version are kept. */
    private static final int RECENT_EVENTS = 500;

    private final Journal journal;
    private final Map<Did, Member> members = new LinkedHashMap<>();
    private final Map<Did, NavigableMap<Long, Event>> events = new HashMap<>();
    private final Map<RecordUri, Event> records = new LinkedHashMap<>();

    Vault(Journal journal, List<Change> history) {
        this.journal = journal;
        for (Change change : history) {
            MapValue entry = DagCbor.decodeMap(requireNonNull(change.message()).bytes());
            if (entry.get("ops") == null) {
                apply(Member.decode(entry));
            } else {
                apply(Event.decode(entry));
            }
        }
    }

    synchronized void put(Member member) {
        keep(member.encode());
        apply(member);
    }

    /** A null record deletes. */
    synchronized Event write(RecordUri uri, @Nullable Cid cid, @Nullable MapValue record, Instant time) {
        Optional<Event> last = last(uri.did());
        Event event = new Event(
                last.map(Event::seq).orElse(0L) + 1,
                uri,
                last.map(before -> before.rev().next(time)).orElse(Tid.at(time)),
                record == null ? "delete" : records.containsKey(uri) ? "update" : "create",
                cid,
                record);
        keep(event.encode());
        apply(event);
        return event;
    }

    /** Nobody hears of what a power cut could undo. */
    private void keep(MapValue entry) {
        journal.append(change(entry), this::shortestHistory);
        journal.sync();
        notifyAll();
    }

    private List<Change> shortestHistory() {
        return Stream.concat(
                        members.values().stream().map(Member::encode),
                        events.values().stream()
                                .flatMap(own -> own.values().stream())
                                .map(Event::encode))
                .map(Vault::change)
                .toList();
    }

    private static Change change(MapValue entry) {
        return new Change(null, List.of(), new Change.Message(0, DagCbor.encode(entry)));
    }

    private void apply(Member member) {
        members.put(member.did(), member);
    }

    private void apply(Event event) {
        if (event.record() == null) {
            records.remove(event.uri());
        } else {
            records.put(event.uri(), event);
        }
        NavigableMap<Long, Event> own = events.computeIfAbsent(event.uri().did(), did -> new TreeMap<>());
        own.put(event.seq(), event);
        own.headMap(event.seq() - RECENT_EVENTS).values().removeIf(old -> !old.equals(records.get(old.uri())));
    }

    synchronized Optional<Member> member(Did did) {
        return Optional.ofNullable(members.get(did));
    }

    synchronized Optional<Member> enrolled(Did did) {
        return member(did).filter(Member::isEnrolled);
    }

    synchronized List<Member> enrolled() {
        return members.values().stream().filter(Member::isEnrolled).toList();
    }

    synchronized Optional<Event> record(RecordUri uri) {
        return Optional.ofNullable(records.get(uri));
    }

    /** Everybody's, oldest first. */
    synchronized List<Event> records() {
        return List.copyOf(records.values());
    }

    synchronized Optional<Event> last(Did did) {
        return Optional.ofNullable(events.get(did)).map(own -> own.lastEntry().getValue());
    }

    synchronized List<Event> eventsAfter(Did did, long seq) {
        return List.copyOf(events.getOrDefault(did, Collections.emptyNavigableMap())
                .tailMap(seq, false)
                .values());
    }

    /** What {@code news} gives once that is not empty, or when the time has passed. */
    synchronized <T> List<T> await(Supplier<List<T>> news, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (news.get().isEmpty() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        return news.get();
    }
}
