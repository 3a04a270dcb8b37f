package dev.weir.lexicons.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.StringFormats;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Validates the types that hold no other schema. Each check returns null for a valid value. */
final class ScalarChecks {
    /** Unlike {@code BreakIterator} in Java 17, this counts a joined emoji as one. */
    private static final Pattern GRAPHEME = Pattern.compile("\\X");

    private ScalarChecks() {}

    static @Nullable Violation check(Schema schema, Value value, Relaxations relaxed) {
        if (schema instanceof Schema.StringType type) {
            return value instanceof Value.Text text
                    ? string(type, text, relaxed)
                    : expected("a string", value, relaxed);
        } else if (schema instanceof Schema.IntegerType type) {
            return value instanceof Value.Int number
                    ? integer(type, number, relaxed)
                    : expected("an integer", value, relaxed);
        } else if (schema instanceof Schema.BooleanType type) {
            return value instanceof Value.Bool
                    ? among(type.allowed(), value, relaxed)
                    : expected("a boolean", value, relaxed);
        } else if (schema instanceof Schema.BytesType type) {
            return value instanceof Bytes bytes
                    ? length(type.length(), bytes.length(), "bytes", relaxed)
                    : expected("bytes", value, relaxed);
        } else if (schema instanceof Schema.BlobType type) {
            return blob(type, value, relaxed);
        } else if (schema instanceof Schema.TokenType token) {
            return among(List.of(new Value.Text(token.id().toString())), value, relaxed);
        } else if (schema == Schema.Plain.LINK) {
            return value instanceof Cid ? null : expected("a link", value, relaxed);
        } else if (schema == Schema.Plain.ANYTHING) {
            return null;
        }
        return relaxed.broken(
                Constraint.TYPE, "its lexicon refers to a method or a permission set, which no value can be");
    }

    static @Nullable Violation expected(String kind, Value found, Relaxations relaxed) {
        return relaxed.broken(Constraint.TYPE, "must be " + kind + ", not " + found.typeName());
    }

    static @Nullable Violation length(Range range, long length, String unit, Relaxations relaxed) {
        return count(
                range, length, unit, length < range.min() ? Constraint.MIN_LENGTH : Constraint.MAX_LENGTH, relaxed);
    }

    private static @Nullable Violation count(
            Range range, long count, String unit, Constraint bound, Relaxations relaxed) {
        return range.contains(count)
                ? null
                : relaxed.broken(bound, "must have " + range.boundBrokenBy(count) + " " + unit + ", not " + count);
    }

    private static @Nullable Violation integer(Schema.IntegerType type, Value.Int value, Relaxations relaxed) {
        long number = value.value();
        Violation violation = type.range().contains(number)
                ? null
                : relaxed.broken(
                        number < type.range().min() ? Constraint.MINIMUM : Constraint.MAXIMUM,
                        "must be " + type.range().boundBrokenBy(number) + ", not " + number);
        return violation == null ? among(type.allowed(), value, relaxed) : violation;
    }

    private static @Nullable Violation string(Schema.StringType type, Value.Text value, Relaxations relaxed) {
        String text = value.value();
        Violation violation = among(type.allowed(), value, relaxed);
        if (violation == null && !type.utf8Bytes().equals(Range.ANY)) {
            violation = length(type.utf8Bytes(), text.getBytes(UTF_8).length, "bytes of UTF-8", relaxed);
        }
        Range graphemes = type.graphemes();
        if (violation == null && (graphemes.min() > 0 || text.length() > graphemes.max())) {
            long count = GRAPHEME.matcher(text).results().count();
            Constraint bound = count < graphemes.min() ? Constraint.MIN_GRAPHEMES : Constraint.MAX_GRAPHEMES;
            violation = count(graphemes, count, "graphemes", bound, relaxed);
        }
        StringFormat format = type.format();
        return violation == null && format != null && !format.accepts(text)
                ? relaxed.broken(
                        Constraint.FORMAT,
                        "must have the format " + format + ", and " + Quoting.quote(text) + " does not")
                : violation;
    }

    private static @Nullable Violation among(List<Value> allowed, Value value, Relaxations relaxed) {
        return allowed.isEmpty() || allowed.contains(value)
                ? null
                : relaxed.broken(
                        Constraint.listing(allowed),
                        "must be " + allowed.stream().map(DataJson::toText).collect(joining(" or ")));
    }

    /** Takes the legacy form too, {@code {cid, mimeType}}, which has no size. */
    private static @Nullable Violation blob(Schema.BlobType type, Value value, Relaxations relaxed) {
        if (!(value instanceof MapValue blob) || !(blob.isBlob() || isLegacyBlob(blob))) {
            return expected("a blob", value, relaxed);
        }
        String mimeType = blob.text("mimeType");
        if (!type.accept().isEmpty()
                && !relaxed.lifts(Constraint.ACCEPT)
                && type.accept().stream().noneMatch(pattern -> matches(pattern, mimeType))) {
            return Constraint.ACCEPT
                    .broken("must be " + String.join(" or ", type.accept()) + ", not " + Quoting.quote(mimeType))
                    .inPart("mimeType");
        }
        return blob.isBlob() && blob.integer("size") > type.maxSize() && !relaxed.lifts(Constraint.MAX_SIZE)
                ? Constraint.MAX_SIZE
                        .broken("must be at most " + type.maxSize() + ", not " + blob.integer("size"))
                        .inPart("size")
                : null;
    }

    private static boolean isLegacyBlob(MapValue map) {
        return map.get(MapValue.TYPE) == null
                && map.findText("mimeType").isPresent()
                && map.findText("cid").filter(StringFormats::isCid).isPresent();
    }

    private static boolean matches(String pattern, String mimeType) {
        return pattern.endsWith("*")
                ? pattern.equals("*/*") || mimeType.regionMatches(true, 0, pattern, 0, pattern.length() - 1)
                : pattern.equalsIgnoreCase(mimeType);
    }
}
