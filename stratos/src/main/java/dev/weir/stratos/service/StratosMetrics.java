package dev.weir.stratos.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** What this process has done for all services together. No label holds a boundary, an account or a service. */
public final class StratosMetrics {
    /** What became of a record or a message that a service sent, or was asked for. The labels are part of the interface. */
    public enum Outcome {
        STORED,
        DELETED,
        TOO_LARGE,
        MALFORMED,
        OTHER_ACCOUNT,
        OTHER_CID,
        NOT_FOUND,
        BLOCKED,
        NOT_OFFERED,
        UNANSWERED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What came of asking for an account's boundaries. */
    public enum Standing {
        MEMBER,
        STRANGER,
        UNATTESTED,
        FAILED
    }

    /** Why a stub stayed locked although the viewer's terms led to content for it. */
    public enum Fault {
        /** It was changed, or sealed for another address, or with a key that this process lacks. */
        UNDECRYPTABLE,
        NEWER_FORMAT,
        /** The columns or the terms say something else than what is sealed. */
        MISINDEXED,
        /** It breaks the app's lexicon. */
        INVALID
    }

    private final Map<Outcome, Counter> records = new EnumMap<>(Outcome.class);
    private final Map<Standing, Counter> lookups = new EnumMap<>(Standing.class);
    private final Map<Fault, Counter> faults = new EnumMap<>(Fault.class);
    private final Counter streamFailures;
    private final AtomicInteger sockets = new AtomicInteger();

    public StratosMetrics(MeterRegistry registry) {
        for (Outcome outcome : Outcome.values()) {
            records.put(
                    outcome,
                    Counter.builder("weir.stratos.records")
                            .description(
                                    "Private records that a Stratos service sent or was asked for, by what became of them")
                            .tag("outcome", outcome.label())
                            .register(registry));
        }
        for (Standing standing : Standing.values()) {
            lookups.put(
                    standing,
                    Counter.builder("weir.stratos.lookups")
                            .description("Times that a Stratos service was asked for a viewer's boundaries")
                            .tag("outcome", standing.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        for (Fault fault : Fault.values()) {
            faults.put(
                    fault,
                    Counter.builder("weir.stratos.unopenable")
                            .description("Times that a stub stayed locked because of its stored content")
                            .tag("reason", fault.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        streamFailures = Counter.builder("weir.stratos.stream.failures")
                .description("Connections to a Stratos service's stream that failed")
                .register(registry);
        Gauge.builder("weir.stratos.sockets", sockets::get)
                .description("Open sockets to Stratos services")
                .register(registry);
    }

    public void count(Outcome outcome) {
        requireNonNull(records.get(outcome)).increment();
    }

    public void count(Standing standing) {
        requireNonNull(lookups.get(standing)).increment();
    }

    public void count(Fault fault) {
        requireNonNull(faults.get(fault)).increment();
    }

    public void streamFailed() {
        streamFailures.increment();
    }

    public void addSockets(int change) {
        sockets.addAndGet(change);
    }
}
