package dev.weir.sandbox.samples;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.StringFormat;
import dev.weir.sandbox.words.Article;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Prose;
import dev.weir.sandbox.words.Words;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Makes up strings by their format, their listed values or the name of their field. */
record Strings(Dice dice, Links links, Instant time) {
    private static final List<String> EMOJI =
            List.of("👍", "😊", "🎉", "🌱", "☕", "🔥", "😴", "🤔", "💙", "🦋", "🧑‍💻", "🏳️‍🌈");
    private static final List<String> LANGUAGES = List.of("en", "en", "de", "fr", "ja", "pt-BR");
    private static final int DAYS_AHEAD = 14;

    Value make(Schema.StringType type, String field, Surroundings.Person person) {
        TextLimits limits = new TextLimits(type.utf8Bytes(), type.graphemes());
        return new Value.Text(choose(type, limits, field.toLowerCase(Locale.ROOT), person)
                .orElseThrow(() -> new NoSampleException("no text was found within the limits of " + field)));
    }

    private Optional<String> choose(
            Schema.StringType type, TextLimits limits, String field, Surroundings.Person person) {
        if (!type.allowed().isEmpty()) {
            return limits.firstOf(dice.shuffled(type.allowed()).stream()
                    .map(value -> ((Value.Text) value).value())
                    .toList());
        }
        StringFormat format = type.format();
        if (format != null) {
            return limits.firstOf(formatted(format, field, person, limits));
        }
        return limits.firstOf(dice.shuffled(type.knownValues()))
                .or(() -> type.graphemes().max() == 1 || field.contains("emoji")
                        ? limits.firstOf(dice.shuffled(EMOJI))
                        : Optional.empty())
                .or(() -> limits.fit(
                        byName(field, person), () -> new Prose(dice).article().summary()));
    }

    /** The likely value, and then others for a field with limits that it breaks. */
    private List<String> formatted(StringFormat format, String field, Surroundings.Person person, TextLimits limits) {
        return switch (format) {
            case DID, AT_IDENTIFIER -> List.of(person.did().value(), limits.pad("did:web:a", ".test"));
            case HANDLE -> List.of(person.handle().value(), limits.pad("a", ".test"));
            case AT_URI -> List.of(links.record(field, time).uri().toString(), limits.pad("at://a", ".test"));
            case CID -> List.of(Cid.ofBlock(dice.bytes(Long.BYTES)).toString());
            case DATETIME -> {
                Instant moment = moment(field);
                yield List.of(
                        Datetimes.format(moment),
                        moment.truncatedTo(ChronoUnit.SECONDS).toString());
            }
            case LANGUAGE -> List.of(dice.pick(LANGUAGES), "en", "pt-BR");
            case NSID -> List.of(nsid(dice), limits.pad("com.example.a", ""));
            case RECORD_KEY -> List.of(Tid.at(time).value(), limits.pad("a", ""));
            case TID -> List.of(Tid.at(time).value());
            case URI -> List.of(url(), limits.pad("https://a.example/", ""), "urn:a");
        };
    }

    /** What starts lies ahead, and what ends comes after it. */
    private Instant moment(String field) {
        if (field.startsWith("start")) {
            return time.plus(Duration.ofDays(dice.between(1, DAYS_AHEAD)));
        }
        return field.matches("(end|expir|due|until).*") ? time.plus(Duration.ofDays(DAYS_AHEAD + 1)) : time;
    }

    static String nsid(Dice dice) {
        return "com.example." + new Words(dice).phrase().replace(" ", "");
    }

    private String url() {
        Words words = new Words(dice);
        return "https://" + Words.slug(words.phrase()) + ".example/" + Words.slug(words.phrase());
    }

    private String byName(String field, Surroundings.Person person) {
        Words words = new Words(dice);
        Article article = new Prose(dice).article();
        if (field.equals("did")) {
            return person.did().value();
        } else if (field.equals("handle")) {
            return person.handle().value();
        } else if (field.matches("displayname|artist|authors?")) {
            return words.name();
        } else if (field.matches(".*(title|headline)")) {
            return article.title();
        } else if (field.matches(".*(content|body|markdown)")) {
            return article.plainText();
        } else if (field.matches(".*(text|description|summary|bio|notes?|comment|message|review|caption)|alt")) {
            return article.summary();
        } else if (field.matches("(tag|topic|keyword|genre)s?|categor(y|ies)")) {
            return dice.pick(article.tags());
        } else if (field.matches(".*(url|uri|href|website)")) {
            return url();
        } else if (field.matches("path|slug|id")) {
            return (field.equals("path") ? "/" : "") + Words.slug(words.phrase());
        } else if (field.matches("country(code)?")) {
            return dice.pick(List.of("BR", "DE", "JP", "KE", "US"));
        } else if (field.matches("(postal|zip|post)code")) {
            return Integer.toString(dice.between(10_000, 99_999));
        } else if (field.matches("(lat|long|alt)itude")) {
            return dice.between(0, 80) + "." + dice.between(1000, 9999);
        }
        return words.phrase();
    }
}
