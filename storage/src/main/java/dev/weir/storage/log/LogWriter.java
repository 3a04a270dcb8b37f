package dev.weir.storage.log;

import dev.weir.atproto.data.Bytes;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Appends to the log in transactions. After a failure it must be closed: what happened is then unknown to it. */
public final class LogWriter implements AutoCloseable {
    /** A commit's blocks, and so one record, may be 2 MB. */
    static final int MAX_BATCH_BYTES = 3 * 1024 * 1024;

    private static final int WAIT_MILLIS = 30_000;

    private final Log log;
    private final HangingTransactions hanging;
    private final String topic;
    private final String transactionalId;
    private final KafkaProducer<byte[], byte[]> producer;

    LogWriter(Log log, HangingTransactions hanging, Map<String, Object> settings, Prefix prefix) {
        this.log = log;
        this.hanging = hanging;
        topic = prefix.topic();
        transactionalId = prefix.value() + ".ingest";
        settings.putAll(Map.of(
                "transactional.id",
                transactionalId,
                "transaction.timeout.ms",
                WAIT_MILLIS,
                "max.block.ms",
                WAIT_MILLIS,
                "compression.type",
                "lz4",
                "batch.size",
                256 * 1024,
                // While the last transaction is still ending, a broker rejects a first batch, and then all behind it.
                "max.in.flight.requests.per.connection",
                1,
                "linger.ms",
                100, // a commit sends everything at once anyway
                "max.request.size",
                MAX_BATCH_BYTES));
        producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
        try {
            producer.initTransactions();
        } catch (KafkaException e) {
            close();
            throw new StorageException("Cannot take over the log in Kafka", e);
        }
    }

    /**
     * Returns when readers can see all of the entries. Kafka's word that they are committed is not enough: see {@link
     * HangingTransactions}. After a failure, each partition has all of its share or none.
     *
     * @return for each partition, the offset after its last entry; 0 where it got none
     */
    public long[] append(Collection<LogEntry> entries) {
        return commit(entries.stream()
                .map(entry -> LogFormat.encode(entry, topic, log.partitionOf(entry.did())))
                .toList());
    }

    /** Lets the broker compact partitions that are otherwise idle. {@link LogScanner#lastNote} finds the note again. */
    public void tick(Bytes note) {
        commit(IntStream.range(0, log.partitions())
                .mapToObj(partition -> LogFormat.tick(topic, partition, note))
                .toList());
    }

    private long[] commit(List<ProducerRecord<byte[], byte[]>> records) {
        try {
            Map<Integer, Future<RecordMetadata>> last = new HashMap<>();
            producer.beginTransaction();
            for (ProducerRecord<byte[], byte[]> record : records) {
                last.put(record.partition(), producer.send(record));
            }
            producer.commitTransaction();
            long[] ends = new long[log.partitions()];
            Map<TopicPartition, Long> written = new HashMap<>();
            for (Map.Entry<Integer, Future<RecordMetadata>> sent : last.entrySet()) {
                ends[sent.getKey()] = sent.getValue().get().offset() + 1;
                written.put(new TopicPartition(topic, sent.getKey()), ends[sent.getKey()]);
            }
            hanging.awaitReadable(transactionalId, written, Duration.ofMillis(WAIT_MILLIS));
            return ends;
        } catch (KafkaException | ExecutionException e) {
            throw new StorageException("Cannot write to the log in Kafka", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StorageException("Interrupted while writing to the log", e);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
