package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.plan.AppPlan;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelaxTest {
    private static final String LEXICON = """
            {"lexicon": 1, "id": "test.app.thing", "defs": {
              "main": {"type": "record", "key": "tid", "record": {"type": "object", "properties": {
                "note": {"type": "string", "minLength": 1, "maxLength": 4},
                "emoji": {"type": "string", "minGraphemes": 1, "maxGraphemes": 1},
                "site": {"type": "string", "format": "uri", "maxLength": 9},
                "mood": {"type": "string", "enum": ["up", "down"]},
                "a.b": {"type": "boolean", "const": true},
                "picture": {"type": "blob", "accept": ["image/*"], "maxSize": 10},
                "first": {"type": "ref", "ref": "#part"},
                "grid": {"type": "array", "maxLength": 1, "items": {"type": "array", "items": {"type": "integer"}}},
                "parts": {"type": "array", "items": {"type": "union", "refs": ["#part"], "closed": true}}}}},
              "part": {"type": "object", "required": ["n"],
                "properties": {"n": {"type": "integer", "minimum": 1, "maximum": 2}}}}}
            """;
    private static final String TID = "3lhhvdkcby3e2";

    private static AppPlan compile(String relax) {
        return AppCompiler.compile(new AppFiles(
                "app",
                Map.of(
                        "lexicons/thing.json",
                        LEXICON,
                        "app.yaml",
                        "tables:\n  things:\n    collection: test.app.thing\n    relax: " + relax)));
    }

    private static Violation check(String relax, String rkey, String json) {
        AppPlan plan = compile(relax);
        return plan.tables().get(0).check(plan.lexicons(), new RecordKey(rkey), DataJson.parseMap(json));
    }

    private static Violation check(String relax, String fields) {
        return check(
                relax,
                TID,
                "{\"$type\": \"test.app.thing\", "
                        + fields.replace("CID", "bafkreiccldh766hwcnuxnf2wh6jgzepf2nlu2lvcllt63eww5p6chi4ity") + "}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "note": "" | note | minLength
            "note": "abcde" | note | maxLength
            "note": 1 | note | type
            "note": null | note | nullable
            "emoji": "" | emoji | minGraphemes
            "emoji": "ab" | emoji | maxGraphemes
            "site": "here" | site | format
            "mood": "odd" | mood | enum
            "a.b": false | a.b | const
            "picture": {"cid": "CID", "mimeType": "audio/wav"} | picture | accept
            "picture": {"$type": "blob", "ref": {"$link": "CID"}, "mimeType": "image/png", "size": 11} | picture | maxSize
            "first": {} | first.n | required
            "first": {"n": 0} | first.n | minimum
            "grid": [[], []] | grid | maxLength
            "grid": [[1, "2"]] | grid[][] | type
            "parts": [{"$type": "test.app.thing#part", "n": 3}] | parts[].n | maximum
            "parts": [{"n": 1}] | parts[].$type | required
            "parts": [{"$type": "a.b.c#main"}] | parts[].$type | format
            "parts": [{"$type": "a.b.c"}] | parts[] | closed
            """)
    void aViolationNamesWhatToRelax(String fields, String place, String constraint) {
        assertThat(check("{}", fields))
                .extracting(Violation::place, Violation::constraint)
                .containsExactly(place, constraint);
        assertThat(check("{\"%s\": %s}".formatted(place, constraint), fields)).isNull();
        assertThat(check(constraint, fields)).isNull();
        assertThat(check("{\"*\": [%s], _rkey: key}".formatted(constraint), fields))
                .isNull();
        assertThat(check("{_rkey: key}", fields)).isNotNull();
    }

    @Test
    void theKeyAndTheTypeOfARecordCanBeRelaxed() {
        String thing = "{\"$type\": \"test.app.thing\"}";
        assertThat(check("{}", "self", thing).place()).isEqualTo("_rkey");
        assertThat(check("{_rkey: key}", "self", thing)).isNull();
        assertThat(check("{$type: required}", TID, "{}")).isNull();
        assertThat(check("{$type: required}", TID, "{\"$type\": \"a.b.c\"}").constraint())
                .isEqualTo("const");
    }

    @Test
    void whatIsNotNamedStillHolds() {
        assertThat(check("{site: maxLength}", "\"site\": \"long and no address\"")
                        .constraint())
                .isEqualTo("format");
        assertThat(check("{first.n: minimum}", "\"parts\": [{\"$type\": \"test.app.thing#part\", \"n\": 0}]"))
                .hasToString("parts[0].n: must be at least 1, not 0");
        assertThat(check("{grid: type}", "\"grid\": [1]").place()).isEqualTo("grid[]");
    }

    @Test
    void theFingerprintFollowsWhatIsRelaxedAndNotHowItIsWritten() {
        assertThat(compile("{note: [minLength, maxLength], site: format}").fingerprint())
                .isEqualTo(compile("{site: [format], note: [maxLength, minLength]}")
                        .fingerprint())
                .isNotEqualTo(compile("{note: maxLength, site: format}").fingerprint());
        assertThat(compile("[]").tables().get(0).isRelaxed()).isFalse();
        assertThat(compile("{first.n: minimum}").tables().get(0).isRelaxed()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {noet: maxLength} | test.app.thing has no property "noet". Did you mean note?
            {note: maxLenght} | there is no constraint "maxLenght". Did you mean maxLength?
            [formta] | there is no constraint "formta". Did you mean format?
            {_rkey: format} | _rkey cannot have the constraint format. Choose from: key.
            {rkey: key} | test.app.thing has no property "rkey". The record key is _rkey.
            {parts.n: minimum} | parts is an array. Write "parts[].n" to look inside its items.
            {"parts[0].n": minimum} | a path has no index. Write parts[] for every item.
            {"note[]": type} | note is not an array, so leave out the []
            """)
    void aMistakeGetsItsLineAndAHint(String relax, String message) {
        assertThat(catchThrowable(() -> compile(relax))).hasMessage("app.yaml:4: " + message);
    }

    @Test
    void everyMistakeIsListed() {
        assertThat(((AppException) catchThrowable(() -> compile("{noet: type, site: [a, b]}"))).problems())
                .hasSize(3);
    }
}
