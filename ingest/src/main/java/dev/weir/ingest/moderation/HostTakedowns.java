package dev.weir.ingest.moderation;

import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.storage.postgres.Database;
import java.util.List;
import java.util.Set;

/**
 * The hosts that are taken down. An account's own lane hides it when it is first seen on one, or moves there. This has
 * the lanes look again at the accounts that were there already.
 *
 * @param hosts the set that the lanes read
 */
record HostTakedowns(Database database, Trackers trackers, Set<String> hosts) {
    private static final int ACCOUNTS_AT_ONCE = 1000;

    /** Takes the hosts from the ledger, and returns when it has the right word on each of their accounts. */
    synchronized void enforce() {
        Set<String> stored = Set.copyOf(database.call(sql -> new StoredTakedowns(sql).hosts()));
        if (!hosts.equals(stored)) {
            hosts.addAll(stored);
            hosts.retainAll(stored);
            trackers.awaitWholeLedger();
        }
        for (List<Did> wrong = atOdds(); !wrong.isEmpty(); wrong = atOdds()) {
            trackers.tell(wrong, tracker -> {});
            trackers.awaitWholeLedger();
        }
    }

    private List<Did> atOdds() {
        return database.call(sql -> new StoredTakedowns(sql).atOddsWith(hosts, ACCOUNTS_AT_ONCE));
    }
}
