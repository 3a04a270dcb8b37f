package dev.weir.atproto.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
    private static final Map<String, Predicate<String>> CHECKS = Map.ofEntries(
            Map.entry("atidentifier", AtIdentifier::isValid),
            Map.entry("aturi", AtUri::isValid),
            Map.entry("cid", StringFormats::isCid),
            Map.entry("datetime", Datetimes::isValid),
            Map.entry("did", Did::isValid),
            Map.entry("handle", Handle::isValid),
            Map.entry("language", StringFormats::isLanguage),
            Map.entry("nsid", Nsid::isValid),
            Map.entry("recordkey", RecordKey::isValid),
            Map.entry("tid", Tid::isValid),
            Map.entry("uri", StringFormats::isUri));

    @Test
    void everyInteropVectorGivesItsResult() throws IOException {
        List<String> wrong = new ArrayList<>();
        Set<String> kinds = new HashSet<>();
        try (Stream<Path> files = Files.list(ReferenceData.path("data/interop/syntax"))) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                String kind = name.substring(0, name.indexOf('_'));
                kinds.add(kind);
                String comment = kind.equals("recordkey") ? "# " : "#";
                Files.readAllLines(file).stream()
                        .filter(line -> !line.isEmpty() && !line.startsWith(comment))
                        .filter(line -> CHECKS.get(kind).test(line) != name.endsWith("_valid.txt"))
                        .forEach(line -> wrong.add(name + ": " + line));
            }
        }
        assertThat(wrong).isEmpty();
        assertThat(kinds).isEqualTo(CHECKS.keySet());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-01T00:00:00.5Z",
                "2026-03-01T09:00:00.500+09:00",
                "2026-02-28T23:30:00.500000000999-00:30"
            })
    void oneInstantHasManySpellings(String text) {
        assertThat(Datetimes.tryParse(text)).contains(Instant.parse("2026-03-01T00:00:00.5Z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0000-01-01T00:00:00Z", "1969-12-31T23:59:59.999999Z", "9999-12-31T23:59:59.999999Z"})
    void microsecondsCoverEveryDatetime(String text) {
        Instant instant = Datetimes.tryParse(text).orElseThrow();
        assertThat(Datetimes.ofMicros(Datetimes.toMicros(instant))).isEqualTo(Instant.parse(text));
    }

    @Test
    void aTidHoldsItsTimeAndTheNextIsAlwaysLater() {
        Instant time = Instant.parse("2026-07-04T12:00:00.123456Z");
        Tid tid = Tid.at(time);
        assertThat(tid.instant()).isEqualTo(time);
        assertThat(tid.next(time.minusSeconds(60)).isAfter(tid)).isTrue();
    }

    @Test
    void whatPeopleTypeNamesAnAccount() {
        assertThat(AtIdentifier.parseTyped(" @Ana.Test\n")).isEqualTo(new Handle("ana.test"));
        assertThat(AtIdentifier.parseTyped(" did:plc:abc ")).isEqualTo(new Did("did:plc:abc"));
    }

    @Test
    void anAtUriWithAHandleNamesNoRecord() {
        assertThat(AtUri.parse("at://ana.test/a.b.c/1").asRecord()).isEmpty();
        assertThat(RecordUri.parse("at://did:plc:abc/a.b.c/1")).hasToString("at://did:plc:abc/a.b.c/1");
    }

    @Test
    void anErrorQuotesTheTextOnOneLine() {
        assertThatThrownBy(() -> new Tid("a\nb\u0000"))
                .hasMessage(
                        "\"a\\u000ab\\u0000\" is not a TID: expected 13 characters from 2-7 and a-z, the first at most j");
    }
}
