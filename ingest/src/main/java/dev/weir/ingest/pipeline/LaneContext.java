package dev.weir.ingest.pipeline;

import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.rules.Coverage;
import dev.weir.ingest.rules.Policy;
import java.time.Duration;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What the lanes of one run share.
 *
 * @param lookupLimit how long a lane waits for a DID document
 * @param maxRecords how many records the log keeps of one account
 * @param takenDownHosts those whose accounts are hidden. It changes while the lanes read it
 */
public record LaneContext(
        Policy policy,
        Supplier<Coverage> coverage,
        Identities identities,
        Ledger ledger,
        Committer committer,
        Progress progress,
        IngestMetrics metrics,
        Duration lookupLimit,
        long maxRecords,
        Set<String> takenDownHosts) {}
