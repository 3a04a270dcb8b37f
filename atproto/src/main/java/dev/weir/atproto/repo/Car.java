package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.VarintReader;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A CAR file of version 1, in memory. Blocks may come in any order, twice, or without being needed. */
public final class Car implements BlockSource {
    private final Cid root;
    private final Map<Cid, Bytes> blocks;

    private Car(Cid root, Map<Cid, Bytes> blocks) {
        this.root = root;
        this.blocks = blocks;
    }

    /**
     * Reads a file and hashes every block.
     *
     * @throws DataException if it is malformed, or a block does not hash to its CID
     */
    public static Car decode(Bytes file) {
        VarintReader reader = new VarintReader(file);
        Cid root = decodeHeader(reader.take(reader.next()));
        Map<Cid, Bytes> blocks = new HashMap<>();
        while (reader.hasMore()) {
            Bytes section = reader.take(reader.next());
            Cid cid = Cid.decodePrefix(section);
            Bytes block = section.slice(cid.length(), section.length());
            if (!cid.matches(block)) {
                throw new DataException("block " + cid + " does not hash to its CID");
            }
            blocks.put(cid, block);
        }
        return new Car(root, blocks);
    }

    static Cid decodeHeader(Bytes encoded) {
        MapValue header = DagCbor.decodeMap(encoded);
        if (header.integer("version") != 1) {
            throw new DataException("the CAR is not of version 1");
        }
        List<Value> roots = header.require("roots", Value.Array.class).items();
        if (!roots.isEmpty() && roots.get(0) instanceof Cid root) {
            return root;
        }
        throw new DataException("the CAR names no root");
    }

    /** Writes the blocks in the order of the map. */
    public static Bytes encode(Cid root, Map<Cid, Bytes> blocks) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        writeSection(
                file,
                DagCbor.encode(MapValue.builder()
                        .put("roots", List.of(root))
                        .put("version", 1)
                        .build()));
        blocks.forEach((cid, block) -> writeSection(file, cid.binary(), block));
        return Bytes.wrap(file.toByteArray());
    }

    private static void writeSection(ByteArrayOutputStream file, Bytes... parts) {
        int length = Arrays.stream(parts).mapToInt(Bytes::length).sum();
        for (; length >= 0x80; length >>>= 7) {
            file.write(length | 0x80);
        }
        file.write(length);
        for (Bytes part : parts) {
            file.writeBytes(part.toArray());
        }
    }

    public Cid root() {
        return root;
    }

    public Map<Cid, Bytes> blocks() {
        return Collections.unmodifiableMap(blocks);
    }

    @Override
    public @Nullable Bytes find(Cid cid) {
        return blocks.get(cid);
    }

    /** The commit that the root names. */
    public Commit commit() {
        Bytes block = find(root);
        if (block == null) {
            throw new MissingBlockException("commit", root);
        }
        return Commit.decode(block);
    }
}
