package dev.weir.storage.log;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeLogDirsOptions;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.apache.kafka.common.Node;

/**
 * The room that the log takes on the brokers.
 *
 * @param bytes of all its replicas together
 * @param fullestDisk among those that hold a part of it; empty if no broker says
 */
public record LogSpace(long bytes, Optional<Disk> fullestDisk) {
    private static final int WAIT_MILLIS = 5000;

    /** A broker's volume. */
    public record Disk(long freeBytes, long totalBytes) {}

    static LogSpace measure(Admin admin, KafkaAddress kafka, String topic) {
        Collection<Node> brokers =
                kafka.await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(WAIT_MILLIS))
                        .nodes());
        Map<Integer, Map<String, LogDirDescription>> described = kafka.await(admin.describeLogDirs(
                        brokers.stream().map(Node::id).toList(), new DescribeLogDirsOptions().timeoutMs(WAIT_MILLIS))
                .allDescriptions());
        List<LogDirDescription> folders = described.values().stream()
                .flatMap(broker -> broker.values().stream())
                .filter(folder -> folder.replicaInfos().keySet().stream()
                        .anyMatch(part -> part.topic().equals(topic)))
                .toList();
        return new LogSpace(
                folders.stream()
                        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                        .filter(replica -> replica.getKey().topic().equals(topic))
                        .mapToLong(replica -> replica.getValue().size())
                        .sum(),
                folders.stream()
                        .filter(folder -> folder.usableBytes().isPresent()
                                && folder.totalBytes().orElse(0) > 0)
                        .map(folder -> new Disk(
                                folder.usableBytes().getAsLong(),
                                folder.totalBytes().getAsLong()))
                        .min(Comparator.comparingDouble(disk -> (double) disk.freeBytes() / disk.totalBytes())));
    }
}
