package dev.weir.sandbox.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconLoader;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Schema;
import dev.weir.sandbox.Published;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleRecordsTest {
    private static final Instant NOW = Instant.parse("2025-03-01T12:00:00Z");
    private static final Nsid THING = new Nsid("com.example.thing");

    /** A record type with the one property {@code x}, beside two definitions that hold themselves. */
    private static LexiconSet thing(String property, boolean isRequired) {
        String text = """
                {'lexicon': 1, 'id': 'com.example.thing', 'defs': {
                  'main': {'type': 'record', 'key': 'any',
                           'record': {'type': 'object', 'required': [%s], 'properties': {'x': %s}}},
                  'loop': {'type': 'object', 'required': ['next'], 'properties': {'next': {'type': 'ref', 'ref': '#loop'}}},
                  'tree': {'type': 'object', 'required': ['left', 'right'], 'properties': {
                    'left': {'type': 'union', 'closed': true, 'refs': ['#tree', '#loop', '#leaf']},
                    'right': {'type': 'union', 'closed': true, 'refs': ['#tree', '#leaf']}}},
                  'leaf': {'type': 'object', 'properties': {}},
                  'word': {'type': 'token'}}}""".formatted(isRequired ? "'x'" : "", property);
        return LexiconLoader.load(
                new AppFiles("thing", Map.of("lexicons/thing.json", text.replace('\'', '"'))), warning -> {});
    }

    private static List<Sample> validSamples(LexiconSet lexicons, Nsid collection) {
        SampleRecords samples = new SampleRecords(lexicons, new Random(1));
        List<Sample> made = IntStream.range(0, 50)
                .mapToObj(i -> samples.make(collection, NOW.plusSeconds(i)))
                .toList();
        for (Sample sample : made) {
            MapValue stored = DataModel.decodeRecord(sample.write().block());
            assertThat(stored).isEqualTo(sample.record());
            assertThat(new RecordValidator(lexicons)
                            .check(
                                    lexicons.record(collection).orElseThrow(),
                                    sample.path().rkey(),
                                    stored))
                    .as("%s", stored)
                    .isNull();
        }
        return made;
    }

    @Test
    void everyPublishedRecordTypeGetsValidSamplesThatUseItsFields() {
        LexiconSet lexicons = Published.lexicons();
        assertThat(lexicons.collections()).hasSizeGreaterThan(25);
        for (Nsid collection : lexicons.collections()) {
            List<String> fields = lexicons.record(collection).orElseThrow().record().properties().entrySet().stream()
                    .filter(field -> !(field.getValue() instanceof Schema.UnionType))
                    .map(Map.Entry::getKey)
                    .toList();
            assertThat(validSamples(lexicons, collection))
                    .as("%s", collection)
                    .isEqualTo(validSamples(lexicons, collection))
                    .flatExtracting(sample -> sample.record().fields().keySet())
                    .containsAll(fields);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'type': 'string', 'minLength': 3000}",
                "{'type': 'string', 'maxLength': 0}",
                "{'type': 'string', 'maxGraphemes': 1, 'maxLength': 1, 'minLength': 1}",
                "{'type': 'string', 'minLength': 41, 'maxLength': 41, 'maxGraphemes': 3}",
                "{'type': 'string', 'minGraphemes': 200, 'maxLength': 200}",
                "{'type': 'string', 'enum': ['far too long', 'ok'], 'maxLength': 2}",
                "{'type': 'string', 'knownValues': ['far too long'], 'maxLength': 2}",
                "{'type': 'string', 'format': 'uri', 'maxLength': 20}",
                "{'type': 'string', 'format': 'uri', 'minLength': 200}",
                "{'type': 'string', 'format': 'datetime', 'maxLength': 20}",
                "{'type': 'string', 'format': 'at-identifier'}",
                "{'type': 'string', 'format': 'handle', 'maxLength': 8}",
                "{'type': 'string', 'format': 'language', 'maxLength': 2}",
                "{'type': 'string', 'format': 'nsid'}",
                "{'type': 'string', 'format': 'record-key'}",
                "{'type': 'string', 'format': 'tid'}",
                "{'type': 'integer', 'maximum': -7}",
                "{'type': 'integer', 'minimum': -9, 'maximum': -7}",
                "{'type': 'integer', 'minimum': 9007199254740990, 'maximum': 9007199254740991}",
                "{'type': 'integer', 'enum': [1, 50], 'minimum': 2}",
                "{'type': 'boolean', 'const': true}",
                "{'type': 'bytes', 'minLength': 64, 'maxLength': 64}",
                "{'type': 'cid-link'}",
                "{'type': 'unknown'}",
                "{'type': 'blob', 'accept': ['model/*', 'audio/*', 'image/png'], 'maxSize': 1}",
                "{'type': 'array', 'minLength': 40, 'items': {'type': 'boolean'}}",
                "{'type': 'array', 'items': {'type': 'ref', 'ref': '#loop'}}",
                "{'type': 'ref', 'ref': '#tree'}",
                "{'type': 'ref', 'ref': '#word'}",
                "{'type': 'ref', 'ref': 'com.example.missing'}",
                "{'type': 'union', 'refs': []}",
                "{'type': 'union', 'closed': true, 'refs': ['#word', '#loop', '#leaf']}"
            })
    void tightLimitsAreMet(String property) {
        assertThat(validSamples(thing(property, true), THING))
                .allMatch(sample -> sample.record().get("x") != null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'type': 'ref', 'ref': '#loop'} | com.example.thing#loop must hold itself, without end",
                "{'type': 'integer', 'minimum': 2, 'maximum': 1} | no number is within the limits of x",
                "{'type': 'string', 'minGraphemes': 5, 'maxLength': 4} | no text was found within the limits of x",
                "{'type': 'string', 'minLength': 5000000000} | x would make it larger than a sample may be",
                "{'type': 'array', 'minLength': 5000000000, 'items': {'type': 'boolean'}} | x would make it larger than a sample may be",
                "{'type': 'union', 'closed': true, 'refs': ['#word']} | x is a closed union with no member that can be written"
            })
    void whatCannotBeMadeIsLeftOutOrElseNamed(String property, String reason) {
        assertThat(validSamples(thing(property, false), THING))
                .allMatch(sample -> sample.record().get("x") == null);
        assertThatThrownBy(() -> validSamples(thing(property, true), THING))
                .isInstanceOf(NoSampleException.class)
                .hasMessage("Cannot make up a record of com.example.thing: " + reason);
    }

    @Test
    void oneGraphemeIsAnEmojiAndKnownValuesAreUsed() {
        assertThat(validSamples(thing("{'type': 'string', 'maxGraphemes': 1, 'maxLength': 32}", true), THING))
                .allMatch(sample ->
                        Character.getType(sample.record().text("x").codePointAt(0)) == Character.OTHER_SYMBOL);
        assertThat(validSamples(thing("{'type': 'string', 'knownValues': ['a', 'b']}", true), THING))
                .extracting(sample -> sample.record().text("x"))
                .containsOnly("a", "b");
    }

    @ParameterizedTest
    @CsvSource({
        "fm.plyr.like, subject, fm.plyr.track",
        "app.bsky.feed.repost, subject, app.bsky.feed.post",
        "community.lexicon.calendar.rsvp, subject, community.lexicon.calendar.event",
        "pub.leaflet.poll.vote, poll, pub.leaflet.poll.definition",
        "site.standard.graph.recommend, document, site.standard.document",
        "pub.leaflet.graph.subscription, publication, pub.leaflet.publication"
    })
    void aLinkPointsAtARecordOfTheLikelyCollection(String from, String field, String to) {
        record Existing(RecordUri uri, Cid cid) implements Surroundings.Target {}
        LexiconSet lexicons = Published.lexicons();
        Surroundings oneOfEach = new Surroundings() {
            @Override
            public List<Person> people() {
                return List.of();
            }

            @Override
            public List<Nsid> collections() {
                return lexicons.collections();
            }

            @Override
            public List<Existing> records(Nsid collection) {
                return List.of(new Existing(
                        RecordUri.parse("at://did:web:ana.test/" + collection + "/one"),
                        Cid.ofBlock(Bytes.wrap(collection.value().getBytes(UTF_8)))));
            }
        };
        Surroundings.Target target = oneOfEach.records(new Nsid(to)).get(0);
        SampleRecords samples = new SampleRecords(lexicons, new Random(1));
        for (int i = 0; i < 10; i++) {
            assertThat(samples.make(new Nsid(from), NOW, oneOfEach).record().get(field))
                    .isIn(
                            new Value.Text(target.uri().toString()),
                            MapValue.builder()
                                    .putText("uri", target.uri())
                                    .putText("cid", target.cid())
                                    .build());
        }
    }
}
