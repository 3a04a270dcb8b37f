package dev.weir.atproto.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sound input for each reader, to start mutating from. */
final class Samples {
    private static final Did DID = new Did("did:plc:ana");
    private static final Tid REV = new Tid("3lhhvdkcby3e2");
    private static final Bytes RECORD =
            DagCbor.encode(DataJson.parseMap("""
            {"$type": "a.b.c", "text": "é😀", "n": [-1, 24, 65536, 4294967296, null, true], "bytes": {"$bytes": "AAEC"},
             "blob": {"$type": "blob", "ref": {"$link": "%s"}, "mimeType": "a/b", "size": 1}}""".formatted(Cid.ofBlob(Bytes.wrap(new byte[1])))));
    private static final Mst TREE = IntStream.range(0, 24)
            .boxed()
            .reduce(
                    Mst.empty(),
                    (tree, n) -> tree.put(("a.b.c/k" + n).getBytes(UTF_8), Cid.ofBlock(RECORD)),
                    (a, b) -> a);

    private Samples() {}

    static byte[] of(Readers reader) {
        return switch (reader) {
            case CBOR -> RECORD.toArray();
            case CAR -> car().toArray();
            case MST -> nodes();
            case FRAME -> frame();
        };
    }

    private static Bytes car() {
        Bytes commit = Commit.sign(
                        DID, REV, TREE.root(), new PrivateKey(Curve.P256, Bytes.wrap(Sha256.of(new byte[1]))))
                .encode();
        Map<Cid, Bytes> blocks = TREE.nodes();
        Stream.of(RECORD, commit).forEach(block -> blocks.put(Cid.ofBlock(block), block));
        return Car.encode(Cid.ofBlock(commit), blocks);
    }

    private static byte[] nodes() {
        List<Cid> order = List.copyOf(TREE.nodes().keySet());
        Function<Cid, String> hex = cid -> HexFormat.of().formatHex(cid.binary().toArray());
        StringBuilder input = new StringBuilder();
        for (Bytes node : TREE.nodes().values()) {
            String text = HexFormat.of().formatHex(node.toArray());
            for (int i = 0; i < order.size(); i++) {
                text = text.replace(hex.apply(order.get(i)), hex.apply(Readers.linkTo(i)));
            }
            input.append("%04x".formatted(node.length())).append(text);
        }
        return HexFormat.of().parseHex(input);
    }

    private static byte[] frame() {
        MapValue op = MapValue.builder()
                .put("action", "create")
                .put("path", "a.b.c/k7")
                .put("cid", Cid.ofBlock(RECORD))
                .build();
        MapValue body = MapValue.builder()
                .put("seq", 9)
                .putText("repo", DID)
                .putText("rev", REV)
                .put("commit", Car.decode(car()).root())
                .put("prevData", TREE.remove("a.b.c/k7".getBytes(UTF_8)).root())
                .put("blocks", car())
                .put("ops", List.of(op))
                .build();
        return new CborWriter()
                .value(MapValue.builder().put("op", 1).put("t", "#commit").build())
                .value(body)
                .toArray();
    }
}
