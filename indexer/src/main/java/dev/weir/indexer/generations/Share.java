package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Divides the log's partitions among the indexers of one generation. Each holds the same shared lock, so all see the same
 * list of holders, and one that dies or freezes leaves it. For a moment after a change two may read one partition: the
 * stored offsets let only one of them apply any batch.
 */
public record Share(Generation generation, Follower follower, Database database, Log log) {
    private static final Logger LOG = LoggerFactory.getLogger(Share.class);
    private static final Duration INTERVAL = Duration.ofMillis(400);

    /** At least two, so that one can validate while the other waits for the database. */
    private static final int THREADS = Math.max(2, Math.min(Runtime.getRuntime().availableProcessors() / 2, 4));

    public void run(StopSignal stop) {
        List<Supervisor> threads = List.of();
        try (SessionLock lock = database.lock(generation.reader())) {
            lock.join();
            List<Integer> own = null;
            do {
                List<Integer> due = partitionsAt(lock.place());
                if (!due.equals(own)) {
                    threads.forEach(Supervisor::close);
                    threads = start(due);
                    if (own != null || due.size() < log.partitions()) {
                        LOG.info("This indexer has the partitions {} of {}", due, generation.app());
                    }
                    own = due;
                }
            } while (stop.pause(INTERVAL));
        } finally {
            threads.forEach(Supervisor::close);
        }
    }

    /** Each generation starts at another indexer, so that an uneven split does not load the same one every time. */
    private List<Integer> partitionsAt(SessionLock.Place place) {
        return IntStream.range(0, log.partitions())
                .filter(partition -> (partition + generation.id()) % place.of() == place.index())
                .boxed()
                .toList();
    }

    private List<Supervisor> start(List<Integer> partitions) {
        return IntStream.range(0, Math.min(THREADS, partitions.size()))
                .mapToObj(thread -> new Supervisor(
                        "Indexing " + generation.app(),
                        stop -> follower.run(
                                partition -> partitions.contains(partition)
                                        && partitions.indexOf(partition) % THREADS == thread,
                                stop)))
                .toList();
    }
}
