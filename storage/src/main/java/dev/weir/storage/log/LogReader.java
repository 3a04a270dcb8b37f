package dev.weir.storage.log;

import dev.weir.atproto.data.DataException;
import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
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
    private static final long GLANCE_NANOS = Duration.ofMillis(20).toNanos();
    private static final int MAX_BATCH_ENTRIES = 8000;
    private static final int MAX_BATCH_BYTES = 8 * 1024 * 1024;

    private final String name;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final long[] offsets;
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
        offsets = start.stream().mapToLong(Position::offset).toArray();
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
        return Arrays.stream(offsets).boxed().toList();
    }

    /**
     * The next batch, or nothing if the log stays quiet for a moment.
     *
     * @param linger how long to gather more once something has come: larger batches cost less, and are seen later
     */
    public Optional<Batch> read(Duration linger) {
        return read(linger, () -> false);
    }

    /** The same, but it stops gathering as soon as somebody is waiting. */
    public Optional<Batch> read(Duration linger, BooleanSupplier isAwaited) {
        List<LogEntry> entries = new ArrayList<>();
        Map<Integer, Position> reached = new TreeMap<>();
        long bytes = poll(IDLE_WAIT, entries, reached);
        if (reached.isEmpty()) {
            return Optional.empty();
        }
        long deadline = System.nanoTime() + linger.toNanos();
        for (long left = linger.toNanos();
                left > 0 && entries.size() < MAX_BATCH_ENTRIES && bytes < MAX_BATCH_BYTES;
                left = deadline - System.nanoTime()) {
            bytes += poll(Duration.ofNanos(Math.min(left, GLANCE_NANOS)).plusMillis(1), entries, reached);
            if (isAwaited.getAsBoolean() && partitions.stream().allMatch(this::isAtEnd)) {
                break;
            }
        }
        List<Batch.Move> moves = new ArrayList<>();
        reached.forEach((partition, position) -> {
            moves.add(new Batch.Move(
                    partition,
                    offsets[partition],
                    position,
                    isAtEnd(new TopicPartition(partitions.get(0).topic(), partition))));
            offsets[partition] = position.offset();
        });
        return Optional.of(new Batch(name, entries, moves));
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
