package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/**
 * A commit, and blocks of its tree that all hash to their CIDs. Whether the commit is the right account's, and signed by
 * it, is a separate step, since that needs a key.
 */
public record RepoSnapshot(Commit commit, BlockSource blocks) {
    /** Many keys can share one block, so the records can be larger than the file. This is by how much. */
    private static final int MAX_EXPANSION = 4;

    private static final long BYTES_ALWAYS_ALLOWED = 16L * 1024 * 1024;

    /**
     * Reads a CAR file that holds a commit, and any part of its tree.
     *
     * @throws DataException with what is wrong
     */
    public static RepoSnapshot ofPart(Spool file) {
        return of(new CarFile(file));
    }

    public static RepoSnapshot of(CarFile car) {
        Bytes commit = car.find(car.root());
        if (commit == null) {
            throw new DataException("the CAR lacks its commit, " + car.root());
        }
        return new RepoSnapshot(Commit.decode(commit), car);
    }

    /**
     * Reads a CAR file that must hold a well-formed tree, whole and with every record.
     *
     * @throws DataException with what is wrong
     */
    public static RepoSnapshot ofWhole(Spool file) {
        return ofPart(file).requireWhole(file.length());
    }

    /** Throws unless the tree is well-formed and whole, with every record. */
    public RepoSnapshot requireWhole(long fileBytes) {
        AtomicLong room = new AtomicLong(BYTES_ALWAYS_ALLOWED + MAX_EXPANSION * fileBytes);
        try {
            forEach((key, cid) -> {
                if (room.addAndGet(-record(cid).length()) < 0) {
                    throw new DataException("the tree repeats its records to more than " + MAX_EXPANSION
                            + " times the size of the CAR");
                }
            });
        } catch (MissingBlockException e) {
            throw new DataException("the CAR is incomplete: " + e.getMessage(), e);
        }
        return this;
    }

    /** Visits each key and its record's CID, in byte order. */
    public void forEach(BiConsumer<String, Cid> visitor) {
        Mst.open(commit.data(), blocks)
                .forEach((key, cid) -> visitor.accept(new String(key, StandardCharsets.ISO_8859_1), cid));
    }

    /** Whether it has a record of the collection. It reads one path of the tree. */
    public boolean holds(Nsid collection) {
        return Mst.open(commit.data(), blocks)
                .hasKeyStartingWith((collection + "/").getBytes(StandardCharsets.US_ASCII));
    }

    public Bytes record(Cid cid) {
        Bytes block = blocks.find(cid);
        if (block == null) {
            throw new MissingBlockException("record", cid);
        }
        return block;
    }

    /**
     * The record at a path, or nothing where the tree proves that there is none.
     *
     * @throws DataException if the blocks prove neither
     */
    public Optional<Bytes> find(RepoPath path) {
        try {
            return Optional.ofNullable(Mst.open(commit.data(), blocks).get(path.treeKey()))
                    .map(this::record);
        } catch (MissingBlockException e) {
            throw new DataException("the proof is incomplete: " + e.getMessage(), e);
        }
    }
}
