package dev.weir.storage.log;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Looks at a topic's committed entries without any database, and writes nothing. */
public final class LogScanner implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final Duration POLL = Duration.ofMillis(100);
    /** Longer than a transaction can stay open. */
    private static final Duration LONGEST_STALL = Duration.ofMinutes(1);

    private static final int TAIL_OFFSETS = 1000;

    private final KafkaAddress kafka;
    private final String topic;
    private final KafkaConsumer<byte[], byte[]> consumer;

    /** Uses one record. */
    @FunctionalInterface
    interface Visitor<E extends Exception> {
        void visit(ConsumerRecord<byte[], byte[]> record) throws E;
    }

    public LogScanner(KafkaAddress kafka, Prefix prefix) {
        this.kafka = kafka;
        topic = prefix.topic();
        Map<String, Object> settings = kafka.clientSettings("scanner");
        settings.put("fetch.max.wait.ms", 10);
        try {
            consumer = Consumers.ofCommitted(settings);
        } catch (KafkaException e) {
            throw new StorageException("Cannot connect to Kafka at " + kafka, e);
        }
    }

    /** Empty if there is no such topic. */
    public Optional<TopicIdentity> describe() {
        Admin admin = Admin.create(kafka.clientSettings("scanner-admin"));
        try {
            return TopicIdentity.describe(admin, kafka, topic);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Whether nothing was ever committed to it. */
    public boolean isEmpty(TopicIdentity found) {
        return IntStream.range(0, found.partitions()).allMatch(partition -> end(partition) == 0);
    }

    /**
     * Throws if a newer Weir has been writing. Each ingest begins with a tick in every partition, so the last entries
     * tell. One further back stops the reader that comes to it.
     */
    public void requireKnownFormat() {
        int partitions = describe().map(TopicIdentity::partitions).orElse(0);
        for (int partition = 0; partition < partitions; partition++) {
            long end = end(partition);
            scan(partition, end - TAIL_OFFSETS, end, false, LogFormat::requireKnownFormat);
        }
    }

    /** The note of the last tick that has one. */
    public Optional<Bytes> lastNote() {
        AtomicReference<@Nullable Bytes> note = new AtomicReference<>();
        for (long end = end(0), step = TAIL_OFFSETS; end > 0 && note.get() == null; end -= step, step *= 2) {
            scan(0, end - step, end, false, record -> LogFormat.noteOf(record).ifPresent(note::set));
        }
        return Optional.ofNullable(note.get());
    }

    /** Where the committed entries end. */
    private long end(int partition) {
        TopicPartition place = new TopicPartition(topic, partition);
        try {
            return requireNonNull(
                    consumer.endOffsets(List.of(place), LONGEST_STALL).get(place));
        } catch (KafkaException e) {
            throw unreadable(e);
        }
    }

    /**
     * Visits the entries from one offset to another, and perhaps some more.
     *
     * @param followsToEnd whether to go on until the broker has nothing further
     */
    <E extends Exception> void scan(int partition, long from, long to, boolean followsToEnd, Visitor<E> visitor)
            throws E {
        if (to == 0) {
            return;
        }
        TopicPartition place = new TopicPartition(topic, partition);
        try {
            consumer.assign(List.of(place));
            long position = Math.max(
                    from,
                    requireNonNull(
                            consumer.beginningOffsets(List.of(place), PATIENCE).get(place)));
            consumer.seek(place, position);
            long moved = System.nanoTime();
            while (position < to || (followsToEnd && consumer.currentLag(place).orElse(1) > 0)) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    visitor.visit(record);
                }
                if (consumer.position(place) > position) {
                    position = consumer.position(place);
                    moved = System.nanoTime();
                } else if (System.nanoTime() - moved > LONGEST_STALL.toNanos()) {
                    throw new StorageException(
                            "Kafka at " + kafka + " gives nothing of " + place + " after offset " + position);
                }
            }
        } catch (KafkaException e) {
            throw unreadable(e);
        }
    }

    private StorageException unreadable(KafkaException cause) {
        return new StorageException("Cannot read the log in Kafka at " + kafka, cause);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
