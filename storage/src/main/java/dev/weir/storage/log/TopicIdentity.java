package dev.weir.storage.log;

import static java.util.Objects.requireNonNull;

import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** What tells one topic from another of the same name. */
public record TopicIdentity(String id, int partitions) {
    private static final int WAIT_MILLIS = 15_000;

    /** That of the topic which the database was built from, if it has been. */
    static Optional<TopicIdentity> remembered(Sql sql) {
        return sql.first(
                "SELECT topic_id, partitions FROM log_identity",
                row -> new TopicIdentity(row.getString(1), row.getInt(2)));
    }

    /** Empty if there is no such topic. */
    static Optional<TopicIdentity> describe(Admin admin, KafkaAddress kafka, String topic) {
        try {
            DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(WAIT_MILLIS);
            TopicDescription found = requireNonNull(
                    kafka.await(admin.describeTopics(List.of(topic), options).allTopicNames())
                            .get(topic));
            return Optional.of(new TopicIdentity(
                    found.topicId().toString(), found.partitions().size()));
        } catch (StorageException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
