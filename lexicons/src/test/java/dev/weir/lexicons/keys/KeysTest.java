package dev.weir.lexicons.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.RecordUri;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
    private static final RecordUri URI = RecordUri.parse("at://did:plc:ana/a.b.c/1");
    private static final Key NAME = new Key.Property("name", KeyType.TEXT, RecordPath.to("name", null), 0);
    private static final Key RANK = new Key.Property("rank", KeyType.INTEGER, RecordPath.to("rank", null), 0);

    @Test
    void distinctTextsGiveDistinctKeysThatFitAnIndex() {
        List<String> texts = List.of(
                "a", "a\0", "a\1", "a\1\1", "a\ufffd", "音".repeat(2000), "音".repeat(2000) + "!", "\0".repeat(1000));
        assertThat(texts.stream().map(KeyText::encode))
                .doesNotHaveDuplicates()
                .allMatch(key -> key.indexOf(0) < 0 && key.getBytes(UTF_8).length <= KeyText.MAX_BYTES);
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void aSortKeyOrdersAsItsTermsSayWithAbsentValuesLast(boolean nameDescending, boolean rankDescending) {
        List<Facts> rows = new ArrayList<>();
        for (String name : Arrays.asList(null, "", "a", "a\0", "ab", "b", "é")) {
            for (Long rank : Arrays.asList(null, Long.MIN_VALUE, -1L, 0L, 256L, Long.MAX_VALUE)) {
                rows.add(new Facts(
                        URI,
                        MapValue.builder()
                                .putText("name", name)
                                .put("rank", rank == null ? null : new Value.Int(rank))
                                .build(),
                        0));
            }
        }
        Comparator<Facts> expected = by(NAME, nameDescending).thenComparing(by(RANK, rankDescending));
        SortKey key = new SortKey(
                "order", List.of(new SortKey.Term(NAME, nameDescending), new SortKey.Term(RANK, rankDescending)));
        Comparator<Facts> stored = Comparator.comparing(row -> key.of(row).toArray(), Arrays::compareUnsigned);

        assertThat(rows.stream().sorted(key.descending() ? stored.reversed() : stored))
                .containsExactlyElementsOf(rows.stream().sorted(expected).toList());
    }

    private static Comparator<Facts> by(Key key, boolean descending) {
        Comparator<Value> ascending = KeyType::compare;
        return Comparator.comparing(key::of, Comparator.nullsLast(descending ? ascending.reversed() : ascending));
    }

    @Test
    void aLinkKeepsOrderAndRepeatsAndDropsWhatIsNoAddress() {
        Facts facts = new Facts(URI, DataJson.parseMap("""
                {"to": ["at://did:plc:bo/a.b.c/2", {"uri": "at://did:plc:ana/a.b.c/3"}, "at://ana.test/a.b.c/4",
                        "https://ana.test", "did:plc:bo", 5, "at://did:plc:bo/a.b.c/2"]}"""), 0);
        RecordPath path = new RecordPath(List.of(new RecordPath.Step("to", true)), null);
        Function<Key, List<String>> targets = key ->
                key.all(facts).stream().map(text -> ((Value.Text) text).value()).toList();

        assertThat(targets.apply(new Key.Link("k", KeyType.AT_URI, path, false)))
                .containsExactly("at://did:plc:bo/a.b.c/2", "at://did:plc:ana/a.b.c/3", "at://did:plc:bo/a.b.c/2");
        assertThat(targets.apply(new Key.Link("k", KeyType.AT_URI, path, true)))
                .containsExactly("at://did:plc:ana/a.b.c/3");
        assertThat(targets.apply(new Key.Link("k", KeyType.DID, path, false))).containsExactly("did:plc:bo");
    }
}
