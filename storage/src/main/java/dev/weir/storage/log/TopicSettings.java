package dev.weir.storage.log;

import static java.util.Objects.requireNonNull;

import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;

/** The settings that the log's promises rest on: for a new topic, and as a check of one that exists. */
record TopicSettings(Admin admin, KafkaAddress kafka, String topic) {
    static final Duration TOMBSTONES_KEPT = Duration.ofDays(7);

    private static final int WAIT_MILLIS = 10_000;
    private static final int REPLICAS = 3;

    /** A setting, its value for a new topic, the values that will do, and what any other costs. */
    private record Rule(String name, String value, Predicate<String> allows, String otherwise) {
        static Rule exactly(String name, Object value, String otherwise) {
            return new Rule(name, value.toString(), value.toString()::equals, otherwise);
        }

        static Rule atLeast(String name, long value, String otherwise) {
            return new Rule(name, Long.toString(value), found -> Long.parseLong(found) >= value, otherwise);
        }

        static Rule atMost(String name, long value, String otherwise) {
            return new Rule(name, Long.toString(value), found -> Long.parseLong(found) <= value, otherwise);
        }
    }

    private static List<Rule> rulesFor(int replicas) {
        return List.of(
                Rule.exactly(
                        "cleanup.policy", "compact", "Kafka deletes records that are still wanted, once they are old"),
                Rule.atLeast(
                        "delete.retention.ms", TOMBSTONES_KEPT.toMillis(), "an indexer that is away can miss a delete"),
                Rule.atMost(
                        "max.compaction.lag.ms", Duration.ofDays(1).toMillis(), "what is deleted can stay in the log"),
                Rule.atLeast("max.message.bytes", LogWriter.MAX_BATCH_BYTES, "a large record stops ingest"),
                Rule.exactly("unclean.leader.election.enable", false, "a broker's failure can lose what was written"),
                replicas < REPLICAS
                        ? Rule.atMost("flush.messages", 1, "with so few copies, a power cut can lose what was written")
                        : Rule.atLeast("min.insync.replicas", 2, "a write can be acknowledged with one copy"));
    }

    /** With three copies where there are brokers for them, whatever the cluster's default is. */
    NewTopic forNewTopic(int partitions) {
        int replicas = Math.min(REPLICAS, brokers());
        Map<String, String> values = new HashMap<>(Map.of("segment.bytes", Integer.toString(256 * 1024 * 1024)));
        rulesFor(replicas).forEach(rule -> values.put(rule.name(), rule.value()));
        return new NewTopic(topic, partitions, (short) replicas).configs(values);
    }

    private int brokers() {
        return kafka.await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(WAIT_MILLIS))
                        .nodes())
                .size();
    }

    /** What is wrong with the topic, each with its remedy. It changes nothing. */
    List<String> problems() {
        int replicas = requireNonNull(kafka.await(
                                admin.describeTopics(List.of(topic), new DescribeTopicsOptions().timeoutMs(WAIT_MILLIS))
                                        .allTopicNames())
                        .get(topic))
                .partitions()
                .stream()
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElse(0);
        List<String> problems = new ArrayList<>();
        if (replicas == 1 && brokers() > 1) {
            problems.add("The topic " + topic + " has one copy, so the loss of a broker loses part of the log."
                    + " Give it more with kafka-reassign-partitions.sh.");
        }
        try {
            Config found = describe();
            for (Rule rule : rulesFor(replicas)) {
                Optional.ofNullable(found.get(rule.name()))
                        .map(ConfigEntry::value)
                        .filter(rule.allows().negate())
                        .ifPresent(value -> problems.add(describe(rule, value)));
            }
        } catch (StorageException e) {
            if (!(e.getCause() instanceof AuthorizationException)) {
                throw e;
            }
            problems.add(
                    "The settings of the topic " + topic + " cannot be checked. Allow Weir DescribeConfigs on it.");
        }
        return problems;
    }

    private Config describe() {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return requireNonNull(kafka.await(
                        admin.describeConfigs(List.of(resource), new DescribeConfigsOptions().timeoutMs(WAIT_MILLIS))
                                .all())
                .get(resource));
    }

    private String describe(Rule rule, String value) {
        return "The topic %s has %s=%s, so %s. Mend it with: kafka-configs.sh --bootstrap-server %s --alter --topic %s --add-config %s=%s"
                .formatted(topic, rule.name(), value, rule.otherwise(), kafka, topic, rule.name(), rule.value());
    }
}
