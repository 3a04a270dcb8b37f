package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.VarintReader;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A CAR file of any size and in any block order, which stays in its {@link Spool}. Memory holds only an index, of at most
 * 22 bytes a block.
 */
public final class CarFile implements BlockSource {
    /** The most that a commit on the firehose can carry, and twice what a record may have. */
    private static final int MAX_SECTION_BYTES = 2_000_000;

    /** Real blocks are larger on average. A file of smaller ones could only be meant to fill the index. */
    private static final int LEAST_MEAN_BYTES = 64;

    private static final int BLOCKS_ALWAYS_ALLOWED = 10_000;
    private static final int GLANCE_BYTES = 512;

    private final Spool spool;
    private final BlockIndex index = new BlockIndex();
    private final Cid root;

    /** The bytes after a length, and where the next length is. */
    private record Section(Bytes bytes, long end) {}

    /**
     * Reads the file through, and hashes every block.
     *
     * @throws DataException if it is malformed, or a block does not hash to its CID
     */
    public CarFile(Spool spool) {
        this(spool, Cid::matches);
    }

    /** The same, with another rule for whether a block hashes to a CID. */
    public CarFile(Spool spool, BiPredicate<Cid, Bytes> hashes) {
        this.spool = spool;
        if (spool.length() == 0) {
            throw new DataException("the CAR is empty");
        }
        Section section = sectionAt(0);
        root = Car.decodeHeader(section.bytes());
        while (section.end() < spool.length()) {
            long start = section.end();
            section = sectionAt(start);
            Cid cid = Cid.decodePrefix(section.bytes());
            if (!hashes.test(
                    cid, section.bytes().slice(cid.length(), section.bytes().length()))) {
                throw new DataException("block " + cid + " does not hash to its CID");
            }
            if (find(cid) == null) {
                index.add(cid, start);
            }
            if (index.size() > BLOCKS_ALWAYS_ALLOWED + spool.length() / LEAST_MEAN_BYTES) {
                throw new DataException("the CAR has more blocks than any repository of its size");
            }
        }
    }

    private Section sectionAt(long start) {
        Bytes glance = spool.read(start, GLANCE_BYTES);
        VarintReader reader = new VarintReader(glance);
        long length = reader.next();
        int from = reader.position();
        if (length > spool.length() - start - from) {
            throw new DataException(
                    "the CAR is cut short at byte " + spool.length() + ", in a part of " + length + " bytes");
        } else if (length > MAX_SECTION_BYTES) {
            throw new DataException("a block has " + length + " bytes; the limit is " + MAX_SECTION_BYTES);
        }
        Bytes bytes = from + length <= glance.length()
                ? glance.slice(from, from + (int) length)
                : spool.read(start + from, (int) length);
        return new Section(bytes, start + from + length);
    }

    public Cid root() {
        return root;
    }

    @Override
    public @Nullable Bytes find(Cid cid) {
        return index.find(cid, start -> {
            Bytes section = sectionAt(start).bytes();
            return Cid.decodePrefix(section).equals(cid) ? section.slice(cid.length(), section.length()) : null;
        });
    }
}
