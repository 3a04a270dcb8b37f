package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.indexer.tables.GenerationSchema;
import dev.weir.indexer.views.Obstacles;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Arrears;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a building generation live once it has caught up, and drops the one that it replaced. */
public final class Succession {
    private static final Logger LOG = LoggerFactory.getLogger(Succession.class);

    /** Longer than any request, so that one which began on the old tables can end on them. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    /** How near a new generation must be before the live one waits for it, and how long that may wait. */
    private static final long NEAR_OFFSETS = 10_000;

    private static final Duration LONGEST_HALT = Duration.ofSeconds(1);
    private static final Duration GLANCE = Duration.ofMillis(10);

    private final Database database;
    private final Log log;
    private List<Long> earlierEnds = List.of();

    public Succession(Database database, Log log) {
        this.database = database;
        this.log = log;
    }

    /** Call this a few times a second. */
    public void promote(List<Generation> current, StopSignal stop) {
        List<Generation> building = current.stream()
                .filter(generation -> generation.state() == Generation.State.BUILDING)
                .toList();
        List<Long> target = earlierEnds;
        earlierEnds = building.isEmpty() ? List.of() : log.endOffsets();
        if (!target.isEmpty()) {
            building.forEach(generation -> database.run(sql -> promote(sql, generation, target, stop)));
        }
    }

    /**
     * The live generation is halted until the new one has all that it has, and never moves again. So no answer goes back
     * in time, and a load that keeps both behind cannot put the switch off.
     */
    private void promote(Sql sql, Generation generation, List<Long> ends, StopSignal stop) {
        Catalog catalog = new Catalog(sql, database.prefix());
        if (!catalog.isFed(generation)) {
            return; // or a record that is written once it is served could be passed over, and never be fetched
        }
        if (!new Arrears(sql, generation.reader()).isEmpty()) {
            return; // it would not be done within the halt
        }
        Optional<Generation> live = catalog.find(generation.app(), Generation.State.LIVE);
        Optional<String> model = live.map(Generation::reader).filter(reader -> !ReaderOffsets.isStale(sql, reader));
        if (model.isPresent() && lag(sql, generation, ReaderOffsets.offsets(sql, model.get())) > NEAR_OFFSETS) {
            return;
        }
        List<Long> halted =
                model.map(reader -> ReaderOffsets.freeze(sql, reader)).orElse(List.of());
        long deadline = System.nanoTime() + (halted.isEmpty() ? 0 : LONGEST_HALT.toNanos());
        while (lag(sql, generation, halted.isEmpty() ? ends : halted) > 0) {
            if (System.nanoTime() - deadline >= 0 || !stop.pause(GLANCE)) {
                return;
            }
        }
        if (catalog.locked()
                .current()
                .containsAll(Stream.concat(live.stream(), Stream.of(generation)).toList())) {
            live.ifPresent(old -> catalog.move(old, Generation.State.RETIRED));
            live.ifPresent(old -> ReaderOffsets.retire(sql, old.reader()));
            catalog.move(generation, Generation.State.LIVE);
            LOG.info("{} is now served from its new tables", generation.app());
        }
    }

    private static long lag(Sql sql, Generation generation, List<Long> ends) {
        return ReaderOffsets.lag(ReaderOffsets.offsets(sql, generation.reader()), ends);
    }

    public void dropRetired() {
        for (Generation generation : database.call(sql -> new Catalog(sql, database.prefix()).retiredFor(GRACE))) {
            try {
                database.run(sql -> {
                    GenerationSchema.drop(sql, generation.schema());
                    new Catalog(sql, database.prefix()).remove(generation);
                });
            } catch (StorageException e) {
                database.run(sql -> {
                    String problem = "The schema " + generation.schema() + ", with old tables of " + generation.app()
                            + ", cannot be dropped: " + Obstacles.explain(sql, generation.schema(), null, e) + ".";
                    if (new Catalog(sql, database.prefix()).noteProblem(generation, problem)) {
                        LOG.warn("{}", problem);
                    }
                });
            }
        }
    }
}
