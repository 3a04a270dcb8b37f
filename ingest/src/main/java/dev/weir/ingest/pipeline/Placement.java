package dev.weir.ingest.pipeline;

import dev.weir.atproto.identity.DidDocument;
import dev.weir.ingest.rules.AccountState;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the log's word on one account's host level with its DID document, and with the hosts that are taken down. */
final class Placement {
    private final Set<String> takenDown;
    private LogEntry.HostEntry logged;
    private @Nullable URI pds;
    private @Nullable String host;

    Placement(LogEntry.HostEntry logged, Set<String> takenDown) {
        this.logged = logged;
        this.takenDown = takenDown;
        host = logged.host();
    }

    /**
     * Puts any change before the entries, so that no record of an account on such a host is ever shown.
     *
     * @param document null if none is at hand
     */
    List<LogEntry> before(List<LogEntry> entries, AccountState account, @Nullable DidDocument document) {
        URI named = document == null ? null : document.pds();
        if (account.head() == null) {
            pds = null;
            host = null;
        } else if (named != null && account.repo() != null && !named.equals(pds)) {
            pds = named;
            host = Takedown.Target.ofPds(named).name();
        }
        boolean isTakenDown = host != null && takenDown.contains(host);
        if (Objects.equals(host, logged.host()) && isTakenDown == logged.isTakenDown()) {
            return entries;
        }
        logged = new LogEntry.HostEntry(account.did(), host, isTakenDown);
        return Stream.concat(Stream.of(logged), entries.stream()).toList();
    }
}
