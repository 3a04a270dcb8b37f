package dev.weir.ingest.rules;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.storage.catalog.Wanted;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges a repository's keys with the ledger's, both in byte order, and names each path at which they differ. */
public final class Differences {
    /** A record that the log has. */
    public record Stored(String path, Cid cid) {}

    /**
     * A path at which the log must change.
     *
     * @param cid null if the record must go
     */
    public record Difference(RepoPath path, @Nullable Cid cid, boolean isStored) {}

    private final Iterator<Stored> stored;
    private final Set<String> wanted;
    private final Consumer<Difference> out;
    private @Nullable Stored next;

    public Differences(Iterator<Stored> stored, Wanted wanted, Consumer<Difference> out) {
        this.stored = stored;
        this.wanted = Stream.concat(wanted.collections().stream(), wanted.companions().stream())
                .map(Nsid::value)
                .collect(Collectors.toSet());
        this.out = out;
        advance();
    }

    /** The repository's next key. A stored record of a collection that is no longer wanted stays only while it is right. */
    public void accept(String key, Cid cid) {
        while (next != null && next.path().compareTo(key) < 0) {
            removeNext();
        }
        boolean isWanted = wanted.contains(key.substring(0, Math.max(0, key.indexOf('/'))));
        if (next != null && next.path().equals(key)) {
            if (!next.cid().equals(cid)) {
                out.accept(new Difference(RepoPath.parse(key), isWanted ? cid : null, true));
            }
            advance();
        } else if (isWanted && RecordKey.isValid(key.substring(key.indexOf('/') + 1))) { // any other has no address
            out.accept(new Difference(RepoPath.parse(key), cid, false));
        }
    }

    /** The repository has no more keys. */
    public void end() {
        while (next != null) {
            removeNext();
        }
    }

    private void removeNext() {
        out.accept(new Difference(RepoPath.parse(requireNonNull(next).path()), null, true));
        advance();
    }

    private void advance() {
        next = stored.hasNext() ? stored.next() : null;
    }
}
