package dev.weir.admin.survey;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A gauge with a series for each key that it was last given. What could not be measured is NaN, never an old value. */
final class Reading {
    private final MeterRegistry registry;
    private final String name;
    private final String description;
    private final List<String> labels;
    private final Map<List<String>, Double> values = new ConcurrentHashMap<>();
    private final Map<List<String>, Meter> meters = new HashMap<>();

    Reading(MeterRegistry registry, String name, String description, String... labels) {
        this.registry = registry;
        this.name = name;
        this.description = description;
        this.labels = List.of(labels);
    }

    /** The key has a value for each label. */
    synchronized void set(double value, String... key) {
        values.put(List.of(key), value);
        meters.computeIfAbsent(List.of(key), this::register);
    }

    private Meter register(List<String> key) {
        var gauge =
                Gauge.builder(name, () -> values.getOrDefault(key, Double.NaN)).description(description);
        for (int i = 0; i < key.size(); i++) {
            gauge.tag(labels.get(i), key.get(i));
        }
        return gauge.register(registry);
    }

    /** Drops the series whose first label has none of these values. */
    synchronized void keepOnly(List<String> firstLabels) {
        for (List<String> key : List.copyOf(meters.keySet())) {
            if (!firstLabels.contains(key.get(0))) {
                registry.remove(requireNonNull(meters.remove(key)));
                values.remove(key);
            }
        }
    }

    void forget() {
        values.clear();
    }
}
