package dev.weir.ingest.pipeline;

import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.rules.AccountRules;
import java.time.Duration;

/**
 * What the lanes of one run share.
 *
 * @param lookupLimit how long a lane waits for a DID document
 */
public record LaneContext(
        AccountRules rules,
        Identities identities,
        Ledger ledger,
        Committer committer,
        Progress progress,
        IngestMetrics metrics,
        Duration lookupLimit) {}
