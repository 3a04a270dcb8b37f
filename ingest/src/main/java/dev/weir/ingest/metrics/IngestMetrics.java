package dev.weir.ingest.metrics;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.sync.FrameType;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.storage.entries.Head;
import dev.weir.storage.metrics.Buckets;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Every series exists from the start, so that a rate or an alert never waits for the first event. */
public final class IngestMetrics {
    private final Map<FrameType, Counter> frames;
    private final Map<RefusalReason, Counter> refusals;
    private final Map<Head.Resync, Counter> resyncMarks;
    private final Counter untracked;
    private final Counter verified;
    private final Counter connections;
    private final Counter relayErrors;
    private final Counter entries;
    private final Timer transactions;
    private final Map<FetchException.Kind, Counter> fetchFailures;
    private final Counter fetches;
    private final Counter fetchedRecords;
    private final Counter gaps;
    private final Counter leftOut;
    private final AtomicLong cursor = new AtomicLong();
    private final CursorAge cursorAge = new CursorAge(System::currentTimeMillis);
    private final AtomicLong due = new AtomicLong();
    private final AtomicLong waiting = new AtomicLong();

    public IngestMetrics(MeterRegistry registry) {
        frames = counters(registry, "weir.frames", "Frames received", "type", FrameType.class);
        refusals = counters(registry, "weir.refusals", "Frames that were not applied", "reason", RefusalReason.class);
        resyncMarks = counters(
                registry,
                "weir.resync.marks",
                "Times that an account was marked for resync",
                "reason",
                Head.Resync.class);
        fetchFailures = counters(
                registry,
                "weir.resync.failures",
                "Attempts at a resync that failed",
                "reason",
                FetchException.Kind.class);
        fetches = counter(registry, "weir.resyncs", "Backfills, repairs, audits and purges that ran to their end");
        fetchedRecords = counter(registry, "weir.resync.records", "Records that resyncs added, changed or removed");
        leftOut = counter(
                registry, "weir.records.left.out", "New records that were not kept, because their account is full");
        gaps = counter(registry, "weir.relay.gaps", "Times that the relay skipped events");
        Map.of("due", due, "waiting", waiting)
                .forEach((state, size) -> Gauge.builder("weir.resync.queue", size::get)
                        .description("Accounts whose PDS must be asked")
                        .tag("state", state)
                        .register(registry));
        untracked = counter(registry, "weir.frames.untracked", "Frames of accounts that no app wants");
        verified = counter(registry, "weir.commits.verified", "Commits whose signature and proof held");
        connections = counter(registry, "weir.relay.connections", "Connections made to the firehose");
        relayErrors = counter(registry, "weir.relay.errors", "Error frames, and attempts to connect that failed");
        entries = counter(registry, "weir.log.entries", "Entries written to the log");
        transactions = Timer.builder("weir.log.transaction")
                .description("Transactions that wrote to the log")
                .serviceLevelObjectives(Buckets.WORK.bounds())
                .register(registry);
        Gauge.builder("weir.cursor.age", () -> cursorAge.get().toMillis() / 1000.0)
                .description("How far the cursor is behind the relay")
                .baseUnit("seconds")
                .register(registry);
        Gauge.builder("weir.cursor", cursor::get)
                .description("The seq up to which everything is in the log")
                .register(registry);
    }

    private static Counter counter(MeterRegistry registry, String name, String description) {
        return Counter.builder(name).description(description).register(registry);
    }

    private static <E extends Enum<E>> Map<E, Counter> counters(
            MeterRegistry registry, String name, String description, String tag, Class<E> values) {
        Map<E, Counter> counters = new EnumMap<>(values);
        for (E value : values.getEnumConstants()) {
            counters.put(
                    value,
                    Counter.builder(name)
                            .description(description)
                            .tag(tag, value.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        return counters;
    }

    public void received(FrameType type, Bytes frame) {
        cursorAge.received(frame);
        requireNonNull(frames.get(type)).increment();
    }

    public void skippedUntracked() {
        untracked.increment();
    }

    public void verifiedCommit() {
        verified.increment();
    }

    public void refused(RefusalReason reason) {
        requireNonNull(refusals.get(reason)).increment();
    }

    public void marked(Head.Resync reason) {
        requireNonNull(resyncMarks.get(reason)).increment();
    }

    public void fetched(long records) {
        fetches.increment();
        fetchedRecords.increment((double) records);
    }

    public long fetches() {
        return (long) fetches.count();
    }

    public void fetchFailed(FetchException.Kind kind) {
        requireNonNull(fetchFailures.get(kind)).increment();
    }

    public void queued(long nowDue, long nowWaiting) {
        due.set(nowDue);
        waiting.set(nowWaiting);
    }

    public void leftOut(int records) {
        leftOut.increment(records);
    }

    public void sawGap() {
        gaps.increment();
    }

    public void connected() {
        connections.increment();
        cursorAge.connected();
    }

    public CursorAge cursorAge() {
        return cursorAge;
    }

    public void takingOver() {
        cursorAge.setStandingBy(false);
    }

    /** Clears what an earlier time as the active ingest has left, so that it is not taken for the present. */
    public void standingBy() {
        cursorAge.setStandingBy(true);
        savedCursor(0);
        queued(0, 0);
    }

    public void relayFailed() {
        relayErrors.increment();
    }

    public void wrote(int entryCount, long nanos) {
        entries.increment(entryCount);
        transactions.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void savedCursor(long seq) {
        cursor.set(seq);
    }

    public long savedCursor() {
        return cursor.get();
    }

    public long framesReceived() {
        return frames.values().stream()
                .mapToLong(counter -> (long) counter.count())
                .sum();
    }

    public long commitsVerified() {
        return (long) verified.count();
    }

    /** The reasons that have occurred since the process started, with their counts. */
    public Map<RefusalReason, Long> refusals() {
        Map<RefusalReason, Long> counts = new EnumMap<>(RefusalReason.class);
        refusals.forEach((reason, counter) -> counts.put(reason, (long) counter.count()));
        counts.values().removeIf(count -> count == 0);
        return counts;
    }
}
