package dev.weir.atproto.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.repo.BlockSource;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.CarFile;
import dev.weir.atproto.repo.MissingBlockException;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RepoEvent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What must hold of each reader for any input. A reader may refuse with its own exception, and with no other. Jazzer and
 * {@link ReadersTest} both drive these.
 */
public enum Readers {
    CBOR {
        @Override
        void read(byte[] input) {
            Value value = DagCbor.decode(Bytes.wrap(input));
            require(DagCbor.encode(value).equals(Bytes.wrap(input)), "a value has one encoding only");
            DataJson.toText(value);
            DataModel.check(DataModel.decodeRecord(Bytes.wrap(input)));
        }
    },
    CAR {
        @Override
        void read(byte[] input) throws IOException {
            try (Spool spool = new Spool(Path.of(System.getProperty("java.io.tmpdir")))) {
                spool.write(input);
                Car inMemory = null;
                try {
                    inMemory = Car.decode(Bytes.wrap(input));
                } catch (DataException e) {
                    refuses(() -> new CarFile(spool));
                    throw e;
                }
                CarFile spooled = new CarFile(spool);
                inMemory.blocks()
                        .forEach((cid, block) ->
                                require(block.equals(spooled.find(cid)), "both readers find the same blocks"));
                RepoSnapshot.ofWhole(spool);
            }
        }
    },
    /** No fuzzer can guess a hash, so the input is nodes, each after two bytes of length, and a link's last byte picks one. */
    MST {
        @Override
        void read(byte[] input) {
            List<Bytes> nodes = new ArrayList<>();
            for (ByteBuffer rest = ByteBuffer.wrap(input); rest.remaining() > 2; ) {
                byte[] node = new byte[Math.min(rest.getChar(), rest.remaining())];
                rest.get(node);
                nodes.add(Bytes.wrap(node));
            }
            BlockSource blocks = cid -> {
                int index = cid.binary().get(cid.length() - 1);
                return index < nodes.size() ? nodes.get(index) : null;
            };
            Mst tree = Mst.open(linkTo(0), blocks);
            Map<String, Cid> found = new LinkedHashMap<>();
            tree.forEach((key, cid) ->
                    require(found.put(HexFormat.of().formatHex(key), cid) == null, "no key comes twice"));
            require(
                    List.copyOf(found.keySet())
                            .equals(found.keySet().stream().sorted().toList()),
                    "keys come in order");
            found.forEach((hex, cid) -> {
                byte[] key = HexFormat.of().parseHex(hex);
                require(cid.equals(tree.get(key)), "a search finds what a walk does");
                require(tree.remove(key).get(key) == null, "a removed key is gone");
            });
            tree.put("a.b.c/new".getBytes(UTF_8), Mst.EMPTY_ROOT).root();
        }
    },
    FRAME {
        @Override
        void read(byte[] input) {
            Envelope envelope;
            try {
                envelope = Envelope.peek(Bytes.wrap(input));
            } catch (DataException e) {
                throw new AssertionError("a peek never throws", e);
            }
            RepoEvent event = FrameDecoder.decode(Bytes.wrap(input));
            if (envelope.damage() == null) {
                require(
                        envelope.did().equals(event.did().value()) && envelope.seq() == event.seq(),
                        "a frame is routed to the account that it is checked for");
            }
            try {
                if (event instanceof RepoEvent.Commit commit) {
                    ProofChecker.check(commit);
                } else if (event instanceof RepoEvent.Sync sync) {
                    ProofChecker.check(sync);
                }
            } catch (DataException | MissingBlockException e) {
                throw new AssertionError("a bad proof is an outcome", e);
            }
        }
    };

    abstract void read(byte[] input) throws IOException;

    /** Returns whether the input was accepted. */
    boolean check(byte[] input) throws IOException {
        try {
            read(input);
            return true;
        } catch (DataException | MissingBlockException e) {
            return false;
        }
    }

    static Cid linkTo(int node) {
        byte[] binary = Mst.EMPTY_ROOT.binary().toArray();
        binary[binary.length - 1] = (byte) node;
        return Cid.decode(Bytes.wrap(binary));
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new AssertionError(rule);
        }
    }

    private static void refuses(Runnable reader) {
        try {
            reader.run();
        } catch (DataException e) {
            return;
        }
        throw new AssertionError("both readers refuse the same files");
    }
}
