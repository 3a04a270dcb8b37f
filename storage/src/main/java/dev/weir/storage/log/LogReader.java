package dev.weir.storage.log;

import dev.weir.atproto.data.DataException;
import dev.weir.storage.StorageException;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads committed entries. Its offsets live in PostgreSQL, beside what was made of the entries, so it joins no consumer
 * group and waits for no rebalance. After a batch fails, open a new reader.
 */
public final class LogReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LogReader.class);
    private static final Duration IDLE_WAIT = Duration.ofMillis(200);
    private static final Duration LONGEST_LINGER = Duration.ofSeconds(2);
    private static final long GLANCE_NANOS = Duration.ofMillis(20).toNanos();
    private static final int POLLS_WITHOUT_WAITING = 3;
    private static final int MAX_BATCH_ENTRIES = 8000;
    private static final int MAX_BATCH_BYTES = 8 * 1024 * 1024;

    private final String name;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Position[] positions;
    private final List<TopicPartition> partitions;
    private final Runnable onLoss;

    LogReader(
            String name,
            List<TopicPartition> partitions,
            Map<String, Object> settings,
            List<Position> start,
            Runnable onLoss) {
        this.name = name;
        this.onLoss = onLoss;
        this.partitions = partitions;
        positions = start.toArray(Position[]::new);
        settings.putAll(Map.of("max.poll.records", 1000, "fetch.max.bytes", MAX_BATCH_BYTES / 2));
        consumer = Consumers.ofCommitted(settings);
        consumer.assign(partitions);
        for (TopicPartition partition : partitions) {
            Position position = start.get(partition.partition());
            consumer.seek(
                    partition,
                    new OffsetAndMetadata(
                            position.offset(),
                            Optional.of(position.leaderEpoch()).filter(epoch -> epoch >= 0),
                            ""));
        }
    }

    /** The next offset in each partition, counting what {@link #read} has returned. */
    public List<Long> offsets() {
        return Arrays.stream(positions).map(Position::offset).toList();
    }

    /** The next batch, or nothing if the log stays quiet for a moment.  */
    public Optional<Batch> read(Linger linger) {
        List<LogEntry> entries = new ArrayList<>();
        Map<Integer, Position> reached = new TreeMap<>();
        long bytes = poll(IDLE_WAIT, entries, reached);
        if (reached.isEmpty()) {
            return Optional.empty();
        }
        long deadline = System.nanoTime() + LONGEST_LINGER.toNanos();
        long quietAt = System.nanoTime() + GLANCE_NANOS;
        for (int judged = 0; entries.size() < MAX_BATCH_ENTRIES && bytes < MAX_BATCH_BYTES; ) {
            long now = System.nanoTime();
            if (judged < entries.size()) {
                long allowed = TimeUnit.MILLISECONDS.toNanos(linger.millisFor(entries.subList(judged, entries.size())));
                deadline = now + Math.min(deadline - now, allowed);
                quietAt = now + Math.min(IDLE_WAIT.toNanos(), allowed / 2);
                judged = entries.size();
            }
            long left = Math.min(deadline - now, quietAt - now);
            if (left <= 0 || (linger.isAwaited() && partitions.stream().allMatch(this::isAtEnd))) {
                break;
            }
            bytes += poll(Duration.ofNanos(Math.min(left, GLANCE_NANOS)).plusMillis(1), entries, reached);
        }
        return Optional.of(batchOf(entries, reached));
    }

    /** What has come already, if anything, for a reader that has other work. It claims all the reader's partitions. */
    public Batch readWithoutWaiting() {
        List<LogEntry> entries = new ArrayList<>();
        Map<Integer, Position> reached = new TreeMap<>();
        partitions.forEach(partition -> reached.put(partition.partition(), positions[partition.partition()]));
        // One poll gives what was fetched during the last batch, and the next what has come since.
        for (int polls = 0; polls < POLLS_WITHOUT_WAITING; polls++) {
            poll(Duration.ofMillis(2), entries, reached);
        }
        return batchOf(entries, reached);
    }

    private Batch batchOf(List<LogEntry> entries, Map<Integer, Position> reached) {
        List<Batch.Move> moves = new ArrayList<>();
        reached.forEach((partition, position) -> {
            moves.add(new Batch.Move(
                    partition,
                    positions[partition].offset(),
                    position,
                    isAtEnd(new TopicPartition(partitions.get(0).topic(), partition))));
            positions[partition] = position;
        });
        return new Batch(name, entries, moves);
    }

    private boolean isAtEnd(TopicPartition partition) {
        return consumer.currentLag(partition).orElse(1) == 0;
    }

    /** Returns the size of what it added. */
    private long poll(Duration wait, List<LogEntry> entries, Map<Integer, Position> reached) {
        ConsumerRecords<byte[], byte[]> records;
        try {
            records = consumer.poll(wait);
        } catch (OffsetOutOfRangeException e) {
            onLoss.run();
            throw new StaleReaderException("The log has lost entries that " + name + " had reached");
        } catch (KafkaException e) {
            throw new StorageException("Cannot read the log in Kafka", e);
        }
        long bytes = 0;
        for (ConsumerRecord<byte[], byte[]> record : records) {
            bytes += Math.max(0, record.serializedValueSize());
            try {
                LogEntry entry = LogFormat.decode(record);
                if (entry != null) {
                    entries.add(entry);
                }
            } catch (DataException e) {
                LOG.warn(
                        "Skipping offset {} of {}-{}, which Weir did not write: {}",
                        record.offset(),
                        record.topic(),
                        record.partition(),
                        e.getMessage());
            }
        }
        records.nextOffsets()
                .forEach((partition, next) -> reached.put(
                        partition.partition(),
                        new Position(next.offset(), next.leaderEpoch().orElse(-1))));
        return bytes;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
