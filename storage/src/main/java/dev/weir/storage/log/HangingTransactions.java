package dev.weir.storage.log;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTransactionsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds transactions that Kafka counts as committed and has left open. Its coordinator acknowledges a commit first, and
 * writes a marker to each partition afterwards. A partition that has no leader just then, as when a lone broker starts
 * after a crash, is taken for deleted and gets none. Readers stop there, and the entries share the fate of the next
 * transaction, which may be an abort.
 */
record HangingTransactions(Admin admin, KafkaAddress kafka) {
    private static final Logger LOG = LoggerFactory.getLogger(HangingTransactions.class);
    private static final Backoff POLLS = new Backoff(Duration.ofMillis(2), Duration.ofMillis(100));
    /** Markers nearly always come sooner, so the coordinator is seldom asked. */
    private static final int POLLS_BEFORE_SUSPICION = 6;

    /**
     * Returns when readers can get as far as {@code ends}, which a commit of this transactional id has written up to.
     *
     * @throws StorageException if they never will, or the time is up
     */
    void awaitReadable(String transactionalId, Map<TopicPartition, Long> ends, Duration limit)
            throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        for (int polls = 1; ; polls++) {
            Thread.sleep(POLLS.after(polls).toMillis());
            // In this order, since a transaction that is over has all the markers that it will ever get.
            boolean isOver = polls > POLLS_BEFORE_SUSPICION && isOver(transactionalId, deadline);
            List<TopicPartition> open = unreadable(ends, deadline);
            if (open.isEmpty()) {
                return;
            } else if (isOver || System.nanoTime() - deadline > 0) {
                throw new StorageException("Kafka has left a transaction open in " + open
                        + ". Ingest aborts it when it starts, and writes its entries again");
            }
        }
    }

    private boolean isOver(String transactionalId, long deadline) {
        var options = new DescribeTransactionsOptions().timeoutMs(millisUntil(deadline));
        return kafka.await(admin.describeTransactions(List.of(transactionalId), options)
                                .description(transactionalId))
                        .state()
                != TransactionState.PREPARE_COMMIT;
    }

    private List<TopicPartition> unreadable(Map<TopicPartition, Long> ends, long deadline) {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        ends.keySet().forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        var options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(millisUntil(deadline));
        var stable = kafka.await(admin.listOffsets(latest, options).all());
        return ends.entrySet().stream()
                .filter(end -> requireNonNull(stable.get(end.getKey())).offset() < end.getValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    private static int millisUntil(long deadline) {
        return (int) Math.max(1000, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime()));
    }

    /** Aborts whatever is open in the partitions. No writer may be at work. */
    void abortAll(List<TopicPartition> partitions) {
        kafka.await(admin.describeProducers(partitions).all())
                .forEach((partition, state) -> state.activeProducers().stream()
                        .filter(producer ->
                                producer.currentTransactionStartOffset().isPresent())
                        .forEach(producer -> {
                            LOG.info("Aborting a transaction that Kafka has left open in {}", partition);
                            AbortTransactionSpec transaction = new AbortTransactionSpec(
                                    partition,
                                    producer.producerId(),
                                    (short) producer.producerEpoch(),
                                    producer.coordinatorEpoch().orElse(0));
                            kafka.await(admin.abortTransaction(transaction).all());
                        }));
    }
}
