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

    static @Nullable Violation check(Schema schema, Value value) {
        if (schema instanceof Schema.StringType type) {
            return value instanceof Value.Text text ? string(type, text) : expected("a string", value);
        } else if (schema instanceof Schema.IntegerType type) {
            return value instanceof Value.Int number ? integer(type, number) : expected("an integer", value);
        } else if (schema instanceof Schema.BooleanType type) {
            return value instanceof Value.Bool ? among(type.allowed(), value) : expected("a boolean", value);
        } else if (schema instanceof Schema.BytesType type) {
            return value instanceof Bytes bytes
                    ? length(type.length(), bytes.length(), "bytes")
                    : expected("bytes", value);
        } else if (schema instanceof Schema.BlobType type) {
            return blob(type, value);
        } else if (schema instanceof Schema.TokenType token) {
            return among(List.of(new Value.Text(token.id().toString())), value);
        } else if (schema == Schema.Plain.LINK) {
            return value instanceof Cid ? null : expected("a link", value);
        } else if (schema == Schema.Plain.ANYTHING) {
            return null;
        }
        return Violation.of("its lexicon refers to a method or a permission set, which no value can be");
    }

    static Violation expected(String kind, Value found) {
        return Violation.of("must be " + kind + ", not " + found.typeName());
    }

    static @Nullable Violation length(Range range, long length, String unit) {
        return range.contains(length)
                ? null
                : Violation.of("must have " + range.boundBrokenBy(length) + " " + unit + ", not " + length);
    }

    private static @Nullable Violation integer(Schema.IntegerType type, Value.Int number) {
        return type.range().contains(number.value())
                ? among(type.allowed(), number)
                : Violation.of("must be " + type.range().boundBrokenBy(number.value()) + ", not " + number.value());
    }

    private static @Nullable Violation string(Schema.StringType type, Value.Text value) {
        String text = value.value();
        Violation violation = among(type.allowed(), value);
        if (violation == null && !type.utf8Bytes().equals(Range.ANY)) {
            violation = length(type.utf8Bytes(), text.getBytes(UTF_8).length, "bytes of UTF-8");
        }
        if (violation == null
                && (type.graphemes().min() > 0
                        || text.length() > type.graphemes().max())) {
            violation =
                    length(type.graphemes(), GRAPHEME.matcher(text).results().count(), "graphemes");
        }
        StringFormat format = type.format();
        return violation == null && format != null && !format.accepts(text)
                ? Violation.of("must have the format " + format + ", and " + Quoting.quote(text) + " does not")
                : violation;
    }

    private static @Nullable Violation among(List<Value> allowed, Value value) {
        return allowed.isEmpty() || allowed.contains(value)
                ? null
                : Violation.of(
                        "must be " + allowed.stream().map(DataJson::toText).collect(joining(" or ")));
    }

    /** Takes the legacy form too, {@code {cid, mimeType}}, which has no size. */
    private static @Nullable Violation blob(Schema.BlobType type, Value value) {
        if (!(value instanceof MapValue blob) || !(blob.isBlob() || isLegacyBlob(blob))) {
            return expected("a blob", value);
        }
        String mimeType = blob.text("mimeType");
        if (!type.accept().isEmpty() && type.accept().stream().noneMatch(pattern -> matches(pattern, mimeType))) {
            return Violation.of("must be " + String.join(" or ", type.accept()) + ", not " + Quoting.quote(mimeType))
                    .inField("mimeType");
        }
        return blob.isBlob() && blob.integer("size") > type.maxSize()
                ? Violation.of("must be at most " + type.maxSize() + ", not " + blob.integer("size"))
                        .inField("size")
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
