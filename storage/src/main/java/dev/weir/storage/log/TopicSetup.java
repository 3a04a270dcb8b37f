package dev.weir.storage.log;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.TopicExistsException;

/** Makes the topic once, and from then on refuses any other: stored offsets mean something in one topic only. */
final class TopicSetup {
    private static final int DEFAULT_PARTITIONS = 4;
    private static final int WAIT_MILLIS = 15_000;

    private final Admin admin;
    private final KafkaAddress kafka;
    private final Database database;
    private final String topic;

    TopicSetup(Admin admin, KafkaAddress kafka, Database database) {
        this.admin = admin;
        this.kafka = kafka;
        this.database = database;
        topic = database.prefix().topic();
    }

    /** Returns the number of partitions. */
    int ensure(OptionalInt asked) {
        Optional<TopicIdentity> remembered = database.call(TopicIdentity::remembered);
        TopicIdentity found = describe().orElseGet(() -> {
            if (remembered.isPresent()) {
                throw mismatch("is missing");
            }
            return create(asked.orElse(DEFAULT_PARTITIONS));
        });
        requireAsked(asked, found);
        TopicIdentity expected = database.call(sql -> {
            sql.update(
                    "INSERT INTO log_identity (topic_id, partitions) VALUES (?, ?) ON CONFLICT DO NOTHING",
                    found.id(),
                    found.partitions());
            return TopicIdentity.remembered(sql).orElseThrow();
        });
        requireSame(expected, found);
        return found.partitions();
    }

    /** Throws what {@link #ensure} would, and changes nothing. */
    void check(OptionalInt asked) {
        Optional<TopicIdentity> expected = database.call(TopicIdentity::remembered);
        Optional<TopicIdentity> found = describe();
        found.ifPresent(identity -> requireAsked(asked, identity));
        expected.ifPresent(identity -> requireSame(identity, found.orElseThrow(() -> mismatch("is missing"))));
    }

    private void requireAsked(OptionalInt asked, TopicIdentity found) {
        if (asked.isPresent() && asked.getAsInt() != found.partitions()) {
            throw new StorageException("--partitions is " + asked.getAsInt() + ", and the topic " + topic + " has "
                    + found.partitions()
                    + ". The number is fixed when the topic is made. Leave the option out, or start a"
                    + " new log with another --prefix.");
        }
    }

    private void requireSame(TopicIdentity expected, TopicIdentity found) {
        if (!expected.id().equals(found.id())) {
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

    private Optional<TopicIdentity> describe() {
        return TopicIdentity.describe(admin, kafka, topic);
    }

    private TopicIdentity create(int partitions) {
        NewTopic request = new TopicSettings(admin, kafka, topic).forNewTopic(partitions);
        try {
            kafka.await(admin.createTopics(List.of(request)).all());
        } catch (StorageException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
        // Brokers learn of a new topic a moment after the controller has made it.
        StopSignal never = new StopSignal();
        for (int waited = 0; waited < WAIT_MILLIS && never.pause(Duration.ofMillis(20)); waited += 20) {
            Optional<TopicIdentity> found = describe();
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw new StorageException("Kafka at " + kafka + " made the topic " + topic + ", but does not list it");
    }
}
