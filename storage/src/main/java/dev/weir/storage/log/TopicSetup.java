package dev.weir.storage.log;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Makes the topic once, and from then on refuses any other: stored offsets mean something in one topic only. */
final class TopicSetup {
    private static final int DEFAULT_PARTITIONS = 4;
    private static final int WAIT_MILLIS = 15_000;

    private final Admin admin;
    private final KafkaAddress kafka;
    private final Database database;
    private final String topic;

    private record Identity(String topicId, int partitions) {}

    TopicSetup(Admin admin, KafkaAddress kafka, Database database) {
        this.admin = admin;
        this.kafka = kafka;
        this.database = database;
        topic = database.prefix().topic();
    }

    /** Returns the number of partitions. */
    int ensure(OptionalInt asked) {
        Optional<Identity> remembered = database.call(TopicSetup::remembered);
        Identity found = describe().orElseGet(() -> {
            if (remembered.isPresent()) {
                throw mismatch("is missing");
            }
            return create(asked.orElse(DEFAULT_PARTITIONS));
        });
        requireAsked(asked, found);
        Identity expected = database.call(sql -> {
            sql.update(
                    "INSERT INTO log_identity (topic_id, partitions) VALUES (?, ?) ON CONFLICT DO NOTHING",
                    found.topicId(),
                    found.partitions());
            return remembered(sql).orElseThrow();
        });
        requireSame(expected, found);
        return found.partitions();
    }

    /** Throws what {@link #ensure} would, and changes nothing. */
    void check(OptionalInt asked) {
        Optional<Identity> expected = database.call(TopicSetup::remembered);
        Optional<Identity> found = describe();
        found.ifPresent(identity -> requireAsked(asked, identity));
        expected.ifPresent(identity -> requireSame(identity, found.orElseThrow(() -> mismatch("is missing"))));
    }

    private void requireAsked(OptionalInt asked, Identity found) {
        if (asked.isPresent() && asked.getAsInt() != found.partitions()) {
            throw new StorageException("--partitions is " + asked.getAsInt() + ", and the topic " + topic + " has "
                    + found.partitions()
                    + ". The number is fixed when the topic is made. Leave the option out, or start a"
                    + " new log with another --prefix.");
        }
    }

    private void requireSame(Identity expected, Identity found) {
        if (!expected.topicId().equals(found.topicId())) {
            throw mismatch("is not the one that the database was built from: it has been deleted and made again");
        }
        if (expected.partitions() != found.partitions()) {
            throw new StorageException("The topic " + topic + " had " + expected.partitions()
                    + " partitions and now has " + found.partitions()
                    + ", so accounts would be read out of order. Start a new log with another --prefix.");
        }
    }

    private StorageException mismatch(String how) {
        return new StorageException("The topic " + topic + " at " + kafka + " " + how
                + ". Nothing was changed. Check that"
                + " --kafka, or --data for the embedded broker, names the right place. " + LogReplacement.WAY_OUT);
    }

    private static Optional<Identity> remembered(Sql sql) {
        return sql.first(
                "SELECT topic_id, partitions FROM log_identity", row -> new Identity(row.getString(1), row.getInt(2)));
    }

    /** The number of partitions that the database was built from, if it has been. */
    static Optional<Integer> rememberedPartitions(Database database) {
        return database.call(TopicSetup::remembered).map(Identity::partitions);
    }

    private Optional<Identity> describe() {
        try {
            TopicDescription description = requireNonNull(await(
                            admin.describeTopics(List.of(topic), new DescribeTopicsOptions().timeoutMs(WAIT_MILLIS))
                                    .allTopicNames(),
                            kafka)
                    .get(topic));
            return Optional.of(new Identity(
                    description.topicId().toString(), description.partitions().size()));
        } catch (StorageException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private Identity create(int partitions) {
        NewTopic request = new TopicSettings(admin, kafka, topic).forNewTopic(partitions);
        try {
            await(admin.createTopics(List.of(request)).all(), kafka);
        } catch (StorageException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
        // Brokers learn of a new topic a moment after the controller has made it.
        StopSignal never = new StopSignal();
        for (int waited = 0; waited < WAIT_MILLIS && never.pause(Duration.ofMillis(20)); waited += 20) {
            Optional<Identity> found = describe();
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw new StorageException("Kafka at " + kafka + " made the topic " + topic + ", but does not list it");
    }

    static <T> T await(Future<T> answer, KafkaAddress kafka) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            String state = "";
            if (e.getCause() instanceof TimeoutException) {
                state = " does not answer. Is it running, at that address? If it needs TLS or SASL, see --kafka-config";
            } else if (e.getCause() instanceof AuthenticationException) {
                state = " and Weir could not authenticate each other. Check --kafka-config";
            }
            throw new StorageException("Kafka at " + kafka + state, requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StorageException("Interrupted while waiting for Kafka", e);
        }
    }
}
