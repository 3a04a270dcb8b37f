package dev.weir.atproto.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The parsers that run on every record are loops. Each must agree with the plain statement of its syntax. */
class HandWrittenParsersTest {
    private static final Pattern DATETIME = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,6}+)?)((?<=\\.\\d{6})\\d*)?(Z|[+-]([01]\\d|2[0-3]):[0-5]\\d)");
    private static final Pattern URI_SYNTAX = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:[^\\s\\p{Cntrl}]+");

    /** Each is one of the samples with up to two characters dropped, added or replaced. */
    private static Stream<String> nearMisses(String alphabet, String... samples) {
        Random random = new Random(1);
        return Stream.generate(() -> {
                    StringBuilder text = new StringBuilder(samples[random.nextInt(samples.length)]);
                    for (int edits = random.nextInt(3); edits > 0; edits--) {
                        int at = random.nextInt(text.length());
                        int letter = random.nextInt(alphabet.length());
                        text.replace(
                                at, at + random.nextInt(2), alphabet.substring(letter, letter + random.nextInt(2)));
                    }
                    return text.toString();
                })
                .limit(20_000);
    }

    private static <T> void assertAgree(
            Stream<String> texts, Function<String, Optional<T>> loop, Function<String, Optional<T>> plain) {
        Set<Boolean> outcomes = new HashSet<>();
        texts.forEach(text -> {
            Optional<T> expected = plain.apply(text);
            assertThat(loop.apply(text)).as(text).isEqualTo(expected);
            outcomes.add(expected.isPresent());
        });
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }

    @Test
    void datetimes() {
        assertAgree(
                nearMisses(
                        "0123456789-+:.TZz ٣",
                        "2024-02-29T23:59:59Z",
                        "1985-04-12T23:20:50.123456789-07:00",
                        "2000-01-01T00:00:00.5+00:00",
                        "0000-01-01T00:30:00+00:10"),
                Datetimes::tryParse,
                HandWrittenParsersTest::plainDatetime);
    }

    private static Optional<Instant> plainDatetime(String text) {
        Matcher parts = DATETIME.matcher(text);
        if (!parts.matches() || text.endsWith("-00:00")) {
            return Optional.empty();
        }
        String zone = parts.group(3).replace("Z", "+00:00");
        Duration offset =
                Duration.parse(zone.charAt(0) + "PT" + zone.substring(1).replace(':', 'H') + "M");
        try {
            return Optional.of(LocalDateTime.parse(parts.group(1))
                            .toInstant(ZoneOffset.UTC)
                            .minus(offset))
                    .filter(instant -> !instant.isBefore(Instant.parse("0000-01-01T00:00:00Z")));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    @Test
    void uris() {
        assertAgree(
                nearMisses("a1+.-:/ \t\n\177\205é", "https://example.com/a?b#c", "ab:cd", "git+ssh://ü"),
                text -> Optional.of(text).filter(StringFormats::isUri),
                text -> Optional.of(text).filter(URI_SYNTAX.asMatchPredicate()));
    }

    @Test
    void addressesOfRecords() {
        assertAgree(
                nearMisses(
                        "aA1.-:/%#?~ é",
                        "at://did:plc:abc/com.example.post/3k",
                        "at://did:web:a.b/a.b.c/..x",
                        "at://ana.test/a.b.c/self"),
                text -> RecordUri.tryParse(text).map(uri -> List.of(uri.toString(), uri.did(), uri.path())),
                text -> AtUri.tryParse(text)
                        .flatMap(AtUri::asRecord)
                        .map(uri -> List.of(uri.toString(), uri.did(), uri.path())));
    }
}
