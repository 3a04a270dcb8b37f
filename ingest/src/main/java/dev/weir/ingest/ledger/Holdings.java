package dev.weir.ingest.ledger;

import dev.weir.atproto.syntax.RecordUri;
import java.util.Set;

/**
 * What the ledger has of an account at one moment.
 *
 * @param records how many in all
 * @param present those that it has among the ones that were asked about
 */
public record Holdings(long records, Set<RecordUri> present) {}
