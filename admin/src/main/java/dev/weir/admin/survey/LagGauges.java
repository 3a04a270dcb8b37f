package dev.weir.admin.survey;

import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether Kafka answers, and how far each app is behind it. It reads stored offsets, so it needs no living indexer. */
final class LagGauges implements Gauges {
    private record Reader(Generation generation, List<Long> offsets) {}

    private final Database database;
    private final Log log;
    private final LogEnds history = new LogEnds();
    private final Reading kafkaUp;
    private final Reading offsets;
    private final Reading seconds;
    private final Reading rebuild;

    LagGauges(MeterRegistry registry, Database database, Log log) {
        this.database = database;
        this.log = log;
        kafkaUp = new Reading(registry, "weir.kafka.up", "1 while every partition of the log answers this process");
        offsets = new Reading(
                registry, "weir.indexer.lag.offsets", "Offsets of the log that an app's live tables lack", "app");
        seconds = new Reading(
                registry,
                "weir.indexer.lag.seconds",
                "How long the oldest entry that an app's live tables lack has been in the log",
                "app");
        rebuild = new Reading(
                registry, "weir.indexer.rebuild.offsets", "Offsets of the log that an app's next tables lack", "app");
    }

    @Override
    public void measure() {
        List<Long> ends = askKafka();
        long now = System.nanoTime();
        history.saw(now, ends);
        List<Reader> readers = database.call(sql -> new Catalog(sql, database.prefix())
                .current().stream()
                        .map(generation -> new Reader(generation, ReaderOffsets.offsets(sql, generation.reader())))
                        .toList());
        List<String> apps = readers.stream()
                .map(reader -> reader.generation().app())
                .distinct()
                .toList();
        for (String app : apps) {
            List<Long> live = find(readers, app, Generation.State.LIVE).orElse(ends);
            List<Long> building = find(readers, app, Generation.State.BUILDING).orElse(ends);
            offsets.set((double) ReaderOffsets.lag(live, ends), app);
            seconds.set(history.behind(now, live).toMillis() / 1000.0, app);
            rebuild.set((double) ReaderOffsets.lag(building, ends), app);
        }
        Stream.of(offsets, seconds, rebuild).forEach(reading -> reading.keepOnly(apps));
    }

    private List<Long> askKafka() {
        try {
            List<Long> ends = log.endOffsets();
            kafkaUp.set(1);
            return ends;
        } catch (StorageException e) {
            kafkaUp.set(0);
            throw e;
        }
    }

    private static Optional<List<Long>> find(List<Reader> readers, String app, Generation.State state) {
        return readers.stream()
                .filter(reader -> reader.generation().app().equals(app)
                        && reader.generation().state() == state)
                .map(Reader::offsets)
                .findFirst();
    }

    @Override
    public void failed() {
        Stream.of(offsets, seconds, rebuild).forEach(Reading::forget);
    }
}
