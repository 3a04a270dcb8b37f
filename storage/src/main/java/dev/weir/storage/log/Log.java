package dev.weir.storage.log;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topic, known to be the one that the database was built from. */
public final class Log implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Log.class);
    private static final int END_OFFSETS_WAIT_MILLIS = 5000;

    private final KafkaAddress kafka;
    private final Prefix prefix;
    private final Admin admin;
    private final int partitions;
    private final Cache<String, List<String>> problems =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(10)).build();

    private Log(KafkaAddress kafka, Prefix prefix, Admin admin, int partitions) {
        this.kafka = kafka;
        this.prefix = prefix;
        this.admin = admin;
        this.partitions = partitions;
    }

    /**
     * Creates the topic for a new database, or checks it against an existing one.
     *
     * @param partitions the number that the operator asked for, if any
     */
    public static Log open(KafkaAddress kafka, Database database, OptionalInt partitions) {
        Admin admin = connect(kafka);
        try {
            Log log =
                    new Log(kafka, database.prefix(), admin, new TopicSetup(admin, kafka, database).ensure(partitions));
            log.problems().forEach(problem -> LOG.warn("{}", problem));
            return log;
        } catch (RuntimeException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** For a process that only looks at the log. Once the topic has been made, it starts while Kafka is down. */
    public static Log watch(KafkaAddress kafka, Database database, OptionalInt partitions) {
        return database.call(TopicIdentity::remembered)
                .map(known -> new Log(kafka, database.prefix(), connect(kafka), known.partitions()))
                .orElseGet(() -> open(kafka, database, partitions));
    }

    /**
     * What is wrong with the topic's settings, each with its remedy. It changes nothing.
     *
     * @return empty if there is no such topic yet
     */
    public static Optional<List<String>> inspect(KafkaAddress kafka, Prefix prefix) {
        Admin admin = connect(kafka);
        try {
            return Optional.of(new TopicSettings(admin, kafka, prefix.topic()).problems());
        } catch (StorageException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Throws if {@link #open} would refuse this topic for a database that has Weir's tables. It changes nothing. */
    public static void checkFit(KafkaAddress kafka, Database database, OptionalInt partitions) {
        Admin admin = connect(kafka);
        try {
            new TopicSetup(admin, kafka, database).check(partitions);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static Admin connect(KafkaAddress kafka) {
        try {
            return Admin.create(kafka.clientSettings("admin"));
        } catch (KafkaException e) {
            throw new StorageException("Cannot connect to Kafka at " + kafka, e);
        }
    }

    /** What was wrong with the topic's settings a few seconds ago at most, each with its remedy. */
    public List<String> problems() {
        try {
            return problems.get(prefix.topic(), topic -> new TopicSettings(admin, kafka, topic).problems());
        } catch (StorageException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return List.of(); // a broker that has yet to learn of a new topic
            }
            throw e;
        }
    }

    public int partitions() {
        return partitions;
    }

    /** Kafka's own rule for keys, applied to the DID. */
    public int partitionOf(Did did) {
        return Utils.toPositive(Utils.murmur2(did.value().getBytes(US_ASCII))) % partitions;
    }

    /**
     * The end of each partition, open transactions included. A reader that has passed this end has everything
     * that was committed before the call.
     */
    public List<Long> endOffsets() {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        topicPartitions().forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        var ends = kafka.await(admin.listOffsets(latest, new ListOffsetsOptions().timeoutMs(END_OFFSETS_WAIT_MILLIS))
                .all());
        return topicPartitions().stream()
                .map(partition -> requireNonNull(ends.get(partition)).offset())
                .toList();
    }

    /** Asks every broker, which takes the right to describe the cluster. */
    public LogSpace space() {
        return LogSpace.measure(admin, kafka, prefix.topic());
    }

    /** The only writer from now on: every earlier one is fenced, and its open transaction aborted. */
    public LogWriter takeOver() {
        return new LogWriter(this, new HangingTransactions(admin, kafka), kafka.clientSettings("writer"), prefix);
    }

    /**
     * Aborts what is still open after {@link #takeOver}, which no reader would ever get past. Nothing is lost by that:
     * {@link LogWriter#append} has not returned for it.
     */
    public void abortHangingTransactions() {
        new HangingTransactions(admin, kafka).abortAll(topicPartitions());
    }

    /** A reader that carries on from where the one of this name last stored its offsets. */
    public LogReader reader(String name, Database database) {
        return reader(name, database, partition -> true);
    }

    /** The same, for some of the partitions. */
    public LogReader reader(String name, Database database, IntPredicate share) {
        return new LogReader(
                name,
                topicPartitions().stream()
                        .filter(partition -> share.test(partition.partition()))
                        .toList(),
                kafka.clientSettings(name),
                database.call(sql -> ReaderOffsets.load(sql, name, partitions)),
                () -> reportLoss(database));
    }

    /** A reader of what is written from now on, which stores no offsets. */
    public LogReader tail() {
        return new LogReader(
                "tail",
                topicPartitions(),
                kafka.clientSettings("tail"),
                endOffsets().stream().map(end -> new Position(end, -1)).toList(),
                () -> {});
    }

    public LogScanner scanner() {
        return new LogScanner(kafka, prefix);
    }

    /** Looks for a reader that is past the log's end. Call it before writing, after which the log would grow over the loss. */
    public void checkForLoss(Database database) {
        LogReplacement.requireSameTopic(this, database);
        List<Long> furthest = database.call(ReaderOffsets::furthest);
        if (!furthest.isEmpty() && ReaderOffsets.lag(endOffsets(), furthest) > 0) {
            reportLoss(database);
        }
    }

    private void reportLoss(Database database) {
        LogReplacement.requireSameTopic(this, database);
        LOG.error(
                "The topic {} has lost entries that had been read. All tables are rebuilt from what is left, and every account is audited.",
                prefix.topic());
        database.run(ReaderOffsets::spoilAll);
    }

    private List<TopicPartition> topicPartitions() {
        return IntStream.range(0, partitions)
                .mapToObj(partition -> new TopicPartition(prefix.topic(), partition))
                .toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
