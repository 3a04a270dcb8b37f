package dev.weir.sandbox.samples;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.lexicons.schema.Range;
import dev.weir.lexicons.schema.Schema;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Words;
import java.util.List;

/** Makes up the values that hold no other schema, apart from strings. */
record Scalars(Dice dice) {
    private static final int USUAL_SPAN = 500;
    private static final int USUAL_BYTES = 16;
    private static final int LARGEST_BLOB = 400_000;
    private static final List<String> MEDIA_TYPES =
            List.of("image/jpeg", "audio/mpeg", "video/mp4", "text/plain", "application/pdf", "font/woff2");

    Value make(Schema schema, String field) {
        if (schema instanceof Schema.BooleanType type) {
            return type.allowed().isEmpty() ? flag(type) : dice.pick(type.allowed());
        } else if (schema instanceof Schema.IntegerType type) {
            return integer(type, field);
        } else if (schema instanceof Schema.BytesType type) {
            Range length = type.length();
            if (length.max() < Math.max(0, length.min())) {
                throw new NoSampleException("no length is within the limits of " + field);
            }
            return dice.bytes((int) Math.max(length.min(), Math.min(length.max(), USUAL_BYTES)));
        } else if (schema instanceof Schema.BlobType type) {
            return blob(type, field);
        } else if (schema instanceof Schema.TokenType token) {
            return new Value.Text(token.id().toString());
        } else if (schema == Schema.Plain.LINK) {
            return Cid.ofBlock(dice.bytes(USUAL_BYTES));
        } else if (schema == Schema.Plain.UNKNOWN || schema == Schema.Plain.ANYTHING) {
            return anyObject();
        }
        throw new NoSampleException(field + " refers to a method or a permission set, which no value can be");
    }

    MapValue anyObject() {
        return MapValue.builder().put("text", new Words(dice).phrase()).build();
    }

    private Value flag(Schema.BooleanType type) {
        Value usual = requireNonNullElse(type.fallback(), new Value.Bool(false));
        return dice.oneIn(2) ? usual : new Value.Bool(dice.oneIn(2));
    }

    /** As near to the small positive numbers as its range allows. */
    private Value integer(Schema.IntegerType type, String field) {
        Range range = type.range();
        List<Value> allowed = type.allowed().stream()
                .filter(value -> value instanceof Value.Int number
                        && number.value() >= range.min()
                        && number.value() <= range.max())
                .toList();
        if (!allowed.isEmpty()) {
            return dice.pick(allowed);
        } else if (!type.allowed().isEmpty() || range.min() > range.max()) {
            throw new NoSampleException("no number is within the limits of " + field);
        } else if (range.max() < 0) {
            return new Value.Int(
                    range.max() - upTo(range.min() == Long.MIN_VALUE ? USUAL_SPAN : range.max() - range.min()));
        }
        long least = Math.max(0, range.min());
        return new Value.Int(least + upTo(range.max() - least));
    }

    private int upTo(long most) {
        return dice.between(0, (int) Math.min(most, USUAL_SPAN));
    }

    /** One of the {@link Stock}, if any is allowed. Otherwise only a reference, whose bytes no server has. */
    private Value blob(Schema.BlobType type, String field) {
        if (type.maxSize() < 0) {
            throw new NoSampleException("no size is within the limits of " + field);
        }
        List<MediaFile> stocked = Stock.all()
                .filter(file -> file.content().length() <= type.maxSize())
                .filter(file -> type.accept().isEmpty()
                        || type.accept().stream().anyMatch(pattern -> MediaTypes.covers(pattern, file.mimeType())))
                .toList();
        if (!stocked.isEmpty()) {
            return dice.pick(stocked).reference();
        }
        int most = (int) Math.min(type.maxSize(), LARGEST_BLOB);
        return MapValue.builder()
                .put(MapValue.TYPE, "blob")
                .put("ref", Cid.ofBlob(dice.bytes(USUAL_BYTES)))
                .put("mimeType", mediaType(type.accept().isEmpty() ? "*/*" : dice.pick(type.accept())))
                .put("size", dice.between((most + 1) / 2, most))
                .build();
    }

    private static String mediaType(String pattern) {
        if (!pattern.endsWith("*")) {
            return pattern;
        }
        String start = pattern.equals("*/*") ? "" : pattern.substring(0, pattern.length() - 1);
        return MEDIA_TYPES.stream()
                .filter(type -> type.startsWith(start))
                .findFirst()
                .orElse(start + "example");
    }
}
