package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The records that the demo has made up, by collection, oldest first: what there is to like, answer or link to. Those of
 * people may be anything, so they are left out.
 */
final class Timeline {
    private final Map<Nsid, List<Posted>> byCollection = new HashMap<>();

    Timeline(Network network) {
        for (Account account : network.accounts()) {
            network.records(account.did()).forEach((path, block) -> {
                if (!account.isClaimed() && !Mischief.isBroken(path, block)) {
                    note(account.did(), new Write(path, block), false);
                }
            });
        }
        byCollection
                .values()
                .forEach(records -> records.sort(
                        Comparator.comparing(record -> record.uri().rkey().value())));
    }

    List<Posted> of(Nsid collection) {
        return Collections.unmodifiableList(byCollection.getOrDefault(collection, List.of()));
    }

    /** Takes in a commit. An edited record counts as new. */
    void note(Did author, List<Write> writes, Set<RepoPath> before) {
        writes.forEach(write -> note(author, write, before.contains(write.path())));
    }

    private void note(Did author, Write write, boolean existed) {
        RecordUri uri = new RecordUri(author, write.path());
        List<Posted> records = byCollection.computeIfAbsent(uri.collection(), collection -> new ArrayList<>());
        if (existed) {
            records.removeIf(record -> record.uri().equals(uri));
        }
        Bytes block = write.block();
        if (block != null) {
            records.add(new Posted(uri, block));
        }
    }
}
