package dev.weir.atproto.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MstTest {
    @Test
    void aPrefixIsFoundWhereverItsKeysLie() {
        Mst tree = Mst.empty();
        for (int n = 0; n < 600; n += 2) {
            tree = tree.put(("c" + n + "/k").getBytes(UTF_8), Mst.EMPTY_ROOT);
        }
        for (int n = 0; n < 600; n++) {
            assertThat(tree.hasKeyStartingWith(("c" + n + "/").getBytes(UTF_8))).isEqualTo(n % 2 == 0);
        }
    }

    private static final Cid VALUE = Cid.ofBlock(Bytes.wrap(new byte[] {0}));

    private static JsonNode vectors(String name) throws IOException {
        return new ObjectMapper().readTree(ReferenceData.text("data/interop/" + name + ".json"));
    }

    private static byte[] key(JsonNode text) {
        return text.asText().getBytes(UTF_8);
    }

    private static byte[] key(String text) {
        return text.getBytes(UTF_8);
    }

    @Test
    void interopHeightsAndPrefixes() throws IOException {
        assertThat(vectors("mst/key_heights"))
                .hasSize(9)
                .allMatch(vector -> MstNode.heightOf(key(vector.get("key")))
                        == vector.get("height").asInt());
        assertThat(vectors("mst/common_prefix"))
                .hasSize(13)
                .allMatch(vector -> MstNode.sharedPrefix(key(vector.get("left")), key(vector.get("right")))
                        == vector.get("len").asInt());
        assertThat(ReferenceData.text("data/interop/mst/example_keys.txt")
                        .lines()
                        .filter(line -> !line.isBlank()))
                .isNotEmpty()
                .allMatch(line -> MstNode.heightOf(key(line)) == line.charAt(1) - '0');
    }

    @Test
    void interopCommitsCanBeUndoneWithTheirProofAlone() throws IOException {
        assertThat(vectors("firehose/commit-proof-fixtures")).hasSize(6).allSatisfy(vector -> {
            Cid leaf = Cid.parse(vector.get("leafValue").asText());
            Mst tree = apply(Mst.empty(), vector.get("keys"), List.of(), leaf);
            assertThat(tree.root()).hasToString(vector.get("rootBeforeCommit").asText());
            tree = apply(tree, vector.get("adds"), vector.get("dels"), leaf);
            assertThat(tree.root()).hasToString(vector.get("rootAfterCommit").asText());

            Map<Cid, Bytes> proof = tree.nodes();
            proof.keySet()
                    .retainAll(vector.get("blocksInProof")
                            .valueStream()
                            .map(cid -> Cid.parse(cid.asText()))
                            .toList());
            Mst undone = apply(Mst.open(tree.root(), proof::get), vector.get("dels"), vector.get("adds"), leaf);
            assertThat(undone.root()).hasToString(vector.get("rootBeforeCommit").asText());
        });
    }

    private static Mst apply(Mst start, Iterable<JsonNode> puts, Iterable<JsonNode> removals, Cid value) {
        Mst tree = start;
        for (JsonNode text : puts) {
            tree = tree.put(key(text), value);
        }
        for (JsonNode text : removals) {
            tree = tree.remove(key(text));
        }
        return tree;
    }

    @Test
    void aRealRepositoryRebuildsToItsRoot() throws IOException {
        Car car = Car.decode(Bytes.wrap(Files.readAllBytes(ReferenceData.path("data/real/greenground.repo.car"))));
        AtomicReference<Mst> rebuilt = new AtomicReference<>(Mst.empty());
        Mst.open(car.commit().data(), car)
                .forEach((key, value) -> rebuilt.set(rebuilt.get().put(key, value)));
        assertThat(rebuilt.get().root()).hasToString("bafyreiejqm332nncmkzsmztfkle54ysi7uibkrgbo2ysyhatrzqxdnhxby");
    }

    @Test
    void theEmptyTreeHasThePublishedRoot() {
        assertThat(Mst.EMPTY_ROOT).hasToString("bafyreie5737gdxlw5i64vzichcalba3z2v5n6icifvx5xytvske7mr3hpm");
        assertThat(Mst.empty().put(key("blue"), VALUE).remove(key("blue")).root())
                .isEqualTo(Mst.EMPTY_ROOT);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void theRootDependsOnContentAloneAndEachChangeCanBeUndoneFromItsProof(long seed) {
        Random random = new Random(seed);
        Mst tree = Mst.empty();
        Set<String> keys = new TreeSet<>();
        for (int step = 0; step < 1500; step++) {
            String text = "a.b.c/" + random.nextInt(seed == 1 ? 12 : 400);
            Cid before = tree.root();
            boolean added = keys.add(text) || !keys.remove(text);
            tree = added ? tree.put(key(text), VALUE) : tree.remove(key(text));

            Mst partial = Mst.open(tree.root(), tree.proof(key(text))::get);
            assertThat(partial.get(key(text))).isEqualTo(added ? VALUE : null);
            assertThat((added ? partial.remove(key(text)) : partial.put(key(text), VALUE)).root())
                    .isEqualTo(before);
        }
        Mst inOrder = Mst.empty();
        for (String text : keys) {
            inOrder = inOrder.put(key(text), VALUE);
        }
        assertThat(tree.root()).isEqualTo(inOrder.root());

        List<String> walked = new ArrayList<>();
        Mst.open(tree.root(), tree.nodes()::get).forEach((key, value) -> walked.add(new String(key, UTF_8)));
        assertThat(walked).containsExactlyElementsOf(keys);
    }

    @Test
    void aTreeOfTheWrongShapeIsRefused() {
        byte[] high = key("blue");
        byte[] low = keyOfHeightZero("x");
        byte[] earlierLow = keyOfHeightZero("a");
        MstNode leaf = node(0, null, low);

        assertRefused("keys out of order", node(0, null, low, earlierLow));
        assertRefused("another height", node(1, null, high, low));
        assertRefused("belongs elsewhere", node(1, leaf, high), leaf);
        assertRefused("below the lowest level", node(0, leaf, low), leaf);
        assertRefused("pruned", node(1, leaf), leaf);
        assertRefused("pruned", node(1, node(0, null), high), node(0, null));
    }

    private static byte[] keyOfHeightZero(String prefix) {
        return IntStream.range(0, 99)
                .mapToObj(i -> key(prefix + i))
                .filter(key -> MstNode.heightOf(key) == 0)
                .findFirst()
                .orElseThrow();
    }

    private static MstNode node(int height, MstNode left, byte[]... keys) {
        return new MstNode(
                height,
                left == null ? null : MstLink.to(left),
                Arrays.stream(keys)
                        .map(key -> new MstNode.Entry(key, VALUE, null))
                        .toList());
    }

    private static void assertRefused(String cause, MstNode... rootAndOthers) {
        Map<Cid, Bytes> blocks = new HashMap<>();
        Arrays.stream(rootAndOthers).map(MstNode::encode).forEach(block -> blocks.put(Cid.ofBlock(block), block));
        Mst tree = Mst.open(Cid.ofBlock(rootAndOthers[0].encode()), blocks::get);
        assertThatThrownBy(() -> tree.forEach((key, value) -> {})).hasMessageContaining(cause);
    }
}
