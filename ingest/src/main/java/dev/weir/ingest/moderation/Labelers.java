package dev.weir.ingest.moderation;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The operator's labelers, the means to reach them, and what is counted of them. It outlives each run of ingest. */
public final class Labelers {
    final Set<Did> dids;
    final ServiceResolver services;
    final GuardedHttpClient http;
    private final Map<LabelOutcome, Counter> outcomes = new EnumMap<>(LabelOutcome.class);
    private final Set<Did> down = ConcurrentHashMap.newKeySet();

    public Labelers(Collection<Did> dids, ServiceResolver services, GuardedHttpClient http, MeterRegistry registry) {
        this.dids = Set.copyOf(dids);
        this.services = services;
        this.http = http;
        for (LabelOutcome outcome : LabelOutcome.values()) {
            outcomes.put(
                    outcome,
                    Counter.builder("weir.labels")
                            .description("Labels, by what became of them")
                            .tag("outcome", outcome.label())
                            .register(registry));
        }
        Gauge.builder("weir.labelers.down", down::size)
                .description("Labelers that cannot be read")
                .register(registry);
    }

    void count(LabelOutcome outcome, int labels) {
        requireNonNull(outcomes.get(outcome)).increment(labels);
    }

    void noteDown(Did labeler, boolean isDown) {
        if (isDown) {
            down.add(labeler);
        } else {
            down.remove(labeler);
        }
    }
}
