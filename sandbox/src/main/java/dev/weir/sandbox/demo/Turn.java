package dev.weir.sandbox.demo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Write;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One account's moment to act, with all that it can see. */
final class Turn {
    private final Account actor;
    private final Map<RepoPath, Bytes> own;
    private final List<Account> accounts;
    private final Instant time;
    private Tid nextKey;

    Turn(Account actor, Map<RepoPath, Bytes> own, List<Account> accounts, Instant time) {
        this.actor = actor;
        this.own = own;
        this.accounts = accounts;
        this.time = time;
        nextKey = Tid.at(time);
    }

    Account actor() {
        return actor;
    }

    /** Everybody, in the order of signing up. */
    List<Account> accounts() {
        return accounts;
    }

    Instant time() {
        return time;
    }

    String displayName() {
        return DagCbor.decodeMap(requireNonNull(own.get(Community.PROFILE))).text("displayName");
    }

    /** The actor's records of a collection, oldest first. Each is read only if the stream gets that far. */
    Stream<Posted> own(Nsid collection) {
        return own.entrySet().stream()
                .filter(record -> record.getKey().collection().equals(collection))
                .filter(record -> !Mischief.isBroken(record.getKey(), record.getValue()))
                .map(record -> new Posted(uriOf(record.getKey()), record.getValue()));
    }

    RecordUri uriOf(RepoPath path) {
        return new RecordUri(actor.did(), path);
    }

    /** A path for a new record, which neither the account nor this turn has used. */
    RepoPath newPath(Nsid collection) {
        RepoPath path;
        do {
            path = new RepoPath(collection, new RecordKey(nextKey.value()));
            nextKey = nextKey.next(time);
        } while (own.containsKey(path));
        return path;
    }

    Write create(Nsid collection, MapValue record) {
        return Write.put(newPath(collection), record);
    }
}
