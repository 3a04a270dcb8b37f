package dev.weir.ingest.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;

/** One account on its PDS, and the relay that loses and repeats its frames. Accounts never meet, so one is enough. */
final class Author {
    static final Did DID = new Did("did:plc:ana");
    static final Nsid WANTED = new Nsid("com.example.wanted");
    static final Instant EPOCH = Instant.parse("2025-01-01T00:00:00Z");

    private static final MapValue NO_FIELDS = MapValue.builder().build();
    private static final Bytes NO_BYTES = Bytes.wrap(new byte[0]);

    /** The repository at one revision. Every version of a record has bytes of its own. */
    record Snapshot(Tid rev, Cid data, SortedMap<String, Bytes> records) {}

    /** A commit, or with none, a status. */
    record Frame(Proof.Sound proof, AccountStatus status) {}

    final List<Snapshot> history = new ArrayList<>();

    /** A frame's seq is its place here, from 1. */
    final List<Frame> stream = new ArrayList<>();

    AccountStatus status = AccountStatus.ACTIVE;

    private final Random random;

    Author(Random random) {
        this.random = random;
        history.add(new Snapshot(Tid.at(EPOCH), Mst.EMPTY_ROOT, new TreeMap<>()));
    }

    Snapshot now() {
        return history.get(history.size() - 1);
    }

    void commit(boolean isAnnounced) {
        if (!status.active()) {
            return;
        }
        Snapshot before = now();
        SortedMap<String, Bytes> records = new TreeMap<>(before.records());
        Map<String, Proof.Change> changes = new TreeMap<>();
        for (int ops = 1 + random.nextInt(2); ops > 0; ops--) {
            String path = WANTED + "/k" + random.nextInt(4);
            Bytes block = before.records().containsKey(path) && random.nextBoolean()
                    ? null
                    : Bytes.wrap((path + history.size()).getBytes(UTF_8));
            records.compute(path, (key, old) -> block);
            changes.put(path, new Proof.Change(RepoPath.parse(path), block));
        }
        Cid data = records.isEmpty()
                ? Mst.EMPTY_ROOT
                : Cid.ofBlock(Bytes.wrap(
                        records.toString().concat("" + records.hashCode()).getBytes(UTF_8)));
        history.add(new Snapshot(before.rev().next(EPOCH), data, records));
        if (isAnnounced) {
            stream.add(new Frame(
                    new Proof.Sound(
                            new Commit(DID, now().rev(), data, NO_BYTES, NO_BYTES),
                            before.data(),
                            List.copyOf(changes.values())),
                    null));
        }
    }

    void repeatAnOldCommit() {
        List<Frame> commits =
                stream.stream().filter(frame -> frame.proof() != null).toList();
        if (!commits.isEmpty()) {
            stream.add(commits.get(random.nextInt(commits.size())));
        }
    }

    void changeStatus() {
        status = status.active()
                ? List.of(AccountStatus.DEACTIVATED, AccountStatus.DELETED, new AccountStatus(false, "takendown"))
                        .get(random.nextInt(3))
                : AccountStatus.ACTIVE;
        stream.add(new Frame(null, status));
    }

    static RepoEvent eventOf(Frame frame, long seq) {
        Commit commit = frame.proof().commit();
        return new RepoEvent.Commit(
                seq, DID, commit.rev(), commit.data(), frame.proof().previousRoot(), NO_BYTES, List.of());
    }
}
