package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.MissingBlockException;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The checks of Sync v1.1 that need only the frame: limits, hashes, each op's inclusion, and the inversion. */
public final class ProofChecker {
    private static final int MAX_OPS = 200;
    private static final int MAX_COMMIT_BLOCK_BYTES = 2_000_000;
    private static final int MAX_SYNC_BLOCK_BYTES = 10_000;

    /** Deletes first, as the reference code does: a proof is only sure to hold the nodes for this order. */
    private static final Comparator<RepoOp> UNDO_ORDER = Comparator.<RepoOp, Boolean>comparing(op -> op.cid() != null)
            .thenComparing(op -> op.path().toString());

    private ProofChecker() {}

    public static Proof check(RepoEvent.Commit event) {
        if (event.ops().size() > MAX_OPS) {
            return new Proof.Refused(RefusalReason.TOO_LARGE, event.ops().size() + " ops; the limit is " + MAX_OPS);
        }
        Set<RepoPath> paths = new HashSet<>();
        for (RepoOp op : event.ops()) {
            if (!paths.add(op.path())) {
                return new Proof.Refused(RefusalReason.BAD_OPS, op.path() + " has two ops");
            }
            if (!fitsItsAction(op)) {
                return new Proof.Refused(RefusalReason.BAD_OPS, "cid and prev do not fit the action on " + op.path());
            }
        }
        return withCommit(
                event.did(),
                event.rev(),
                event.blocks(),
                MAX_COMMIT_BLOCK_BYTES,
                (car, commit) -> car.root().equals(event.commit())
                        ? checkOps(event, car, commit)
                        : new Proof.Refused(RefusalReason.COMMIT_MISMATCH, "the CAR's root is not the frame's commit"));
    }

    public static Proof check(RepoEvent.Sync event) {
        return withCommit(
                event.did(),
                event.rev(),
                event.blocks(),
                MAX_SYNC_BLOCK_BYTES,
                (car, commit) -> new Proof.Sound(commit, null, List.of()));
    }

    private static boolean fitsItsAction(RepoOp op) {
        return (op.cid() == null) == (op.action() == RepoOp.Action.DELETE)
                && (op.prev() == null || op.action() != RepoOp.Action.CREATE);
    }

    private static Proof withCommit(Did did, Tid rev, Bytes blocks, int limit, BiFunction<Car, Commit, Proof> rest) {
        if (blocks.length() > limit) {
            return new Proof.Refused(
                    RefusalReason.TOO_LARGE, blocks.length() + " bytes of blocks; the limit is " + limit);
        }
        try {
            Car car = Car.decode(blocks);
            Commit commit = car.commit();
            if (!commit.did().equals(did)) {
                return new Proof.Refused(RefusalReason.COMMIT_MISMATCH, "the commit is " + commit.did() + "'s");
            }
            if (!commit.rev().equals(rev)) {
                return new Proof.Refused(
                        RefusalReason.COMMIT_MISMATCH, "the commit has rev " + commit.rev() + ", the frame " + rev);
            }
            return rest.apply(car, commit);
        } catch (DataException e) {
            return new Proof.Refused(RefusalReason.BAD_BLOCKS, e.getMessage());
        } catch (MissingBlockException e) {
            return new Proof.Refused(RefusalReason.PROOF_INCOMPLETE, e.getMessage());
        }
    }

    private static Proof checkOps(RepoEvent.Commit event, Car car, Commit commit) {
        Mst tree = Mst.open(commit.data(), car);
        List<Proof.Change> changes = new ArrayList<>(event.ops().size());
        for (RepoOp op : event.ops()) {
            Cid held = tree.get(op.path().treeKey());
            if (!Objects.equals(held, op.cid())) {
                return new Proof.Refused(
                        RefusalReason.OP_NOT_IN_TREE,
                        "at " + op.path() + " the signed tree has " + (held == null ? "nothing" : held));
            }
            Bytes record = held == null ? null : car.find(held);
            if (held != null && record == null) {
                throw new MissingBlockException("record", held);
            }
            // A copy, so that the frame need not wait with it for the log.
            changes.add(new Proof.Change(op.path(), record == null ? null : Bytes.wrap(record.toArray())));
        }
        Cid previousRoot = undo(tree, event);
        if (previousRoot != null && event.prevData() != null && !previousRoot.equals(event.prevData())) {
            return new Proof.Refused(
                    RefusalReason.UNLISTED_CHANGE,
                    "undoing the ops gives " + previousRoot + ", but prevData is " + event.prevData());
        }
        return new Proof.Sound(commit, previousRoot, changes);
    }

    /** The root before the ops, or null if the commit is of the older kind and lacks what it takes to get there. */
    private static @Nullable Cid undo(Mst after, RepoEvent.Commit event) {
        List<RepoOp> ops = new ArrayList<>(event.ops());
        ops.sort(UNDO_ORDER);
        Mst tree = after;
        try {
            for (RepoOp op : ops) {
                Cid prev = op.prev();
                if (op.action() == RepoOp.Action.CREATE) {
                    tree = tree.remove(op.path().treeKey());
                } else if (prev != null) {
                    tree = tree.put(op.path().treeKey(), prev);
                } else {
                    return null;
                }
            }
            return tree.root();
        } catch (MissingBlockException e) {
            if (event.prevData() != null) {
                throw e;
            }
            return null;
        }
    }
}
