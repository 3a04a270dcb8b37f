package dev.weir.lexicons.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordValidatorTest {
    private static final String LEXICON = """
            {"lexicon": 1, "id": "test.app.thing", "defs": {
              "main": {"type": "record", "key": "tid", "record": {"type": "object", "nullable": ["note"], "properties": {
                "note": {"type": "string", "maxLength": 4},
                "emoji": {"type": "string", "maxGraphemes": 1},
                "picture": {"type": "blob", "accept": ["image/*"], "maxSize": 10},
                "parts": {"type": "array", "items": {"type": "union", "refs": ["#part", "#loop"]}},
                "strict": {"type": "union", "refs": ["#part"], "closed": true},
                "lost": {"type": "ref", "ref": "test.app.missing"},
                "odd": {"type": "hologram"}}}},
              "loop": {"type": "union", "refs": ["#loop"]},
              "part": {"type": "object", "required": ["n"], "properties": {"n": {"type": "integer", "minimum": 1}}}}}
            """;
    private static final String CID = "bafkreiccldh766hwcnuxnf2wh6jgzepf2nlu2lvcllt63eww5p6chi4ity";

    private static Violation check(String rkey, String fields) throws IOException {
        LexiconSet lexicons = new LexiconSet(List.of(Lexicon.parse(new ObjectMapper().readTree(LEXICON))));
        MapValue record = DataJson.parseMap("{\"$type\": \"test.app.thing\", " + fields.replace("CID", CID) + "}");
        return new RecordValidator(lexicons)
                .check(lexicons.record(new Nsid("test.app.thing")).orElseThrow(), new RecordKey(rkey), record);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"note\": null",
                "\"note\": \"éé\"",
                "\"emoji\": \"👨‍👩‍👧‍👦\"",
                "\"picture\": {\"cid\": \"CID\", \"mimeType\": \"image/PNG\"}",
                "\"parts\": [{\"$type\": \"from.the.future\"}, {\"$type\": \"test.app.thing#loop\"}]",
                "\"lost\": [1], \"odd\": null, \"unlisted\": {}"
            })
    void whatTheLexiconAllowsIsValid(String fields) throws IOException {
        assertThat(check("3lhhvdkcby3e2", fields)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "note": "ééa" | note: must have at most 4 bytes of UTF-8, not 5
            "emoji": "ab" | emoji: must have at most 1 graphemes, not 2
            "emoji": null | emoji: must be a string, not null
            "picture": {"cid": "CID", "mimeType": "audio/wav"} | picture.mimeType: must be image/*, not "audio/wav"
            "picture": {"$type": "blob", "ref": {"$link": "CID"}, "mimeType": "image/png", "size": 11} | picture.size: must be at most 10, not 11
            "parts": [{"$type": "a.b.c"}, {"$type": "test.app.thing#part", "n": 0}] | parts[1].n: must be at least 1, not 0
            "parts": [{"$type": "test.app.thing#part"}] | parts[0].n: is required
            "parts": [{"n": 1}] | parts[0].$type: is required in a member of a union
            "strict": {"$type": "a.b.c"} | strict.$type: must be one of test.app.thing#part
            """)
    void aViolationNamesItsPathAndItsRule(String fields, String message) throws IOException {
        assertThat(check("3lhhvdkcby3e2", fields)).hasToString(message);
    }

    @Test
    void theKeyMustBeOfTheLexiconsKind() throws IOException {
        assertThat(check("self", "\"note\": \"a\"")).hasToString("the record key self is not of the kind \"tid\"");
    }
}
