package dev.weir.pages.fields;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.schema.Schema;
import dev.weir.richtext.model.Target;
import dev.weir.richtext.read.RichText;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a value is, for a page. */
enum Kind {
    TEXT,
    /** A name for programs, such as a token, a hash or a language. */
    CODE,
    WEB,
    /** The address of a record or an account. */
    REFERENCE,
    TIME,
    NUMBER,
    PICTURE,
    SOUND,
    /** Blocks of a known format. */
    DOCUMENT,
    LIST,
    OBJECT,
    /** Empty, or of no use to a reader. */
    NOTHING;

    private static final Pattern TOKEN =
            Pattern.compile("[a-z][a-zA-Z0-9-]*(?:\\.[a-zA-Z0-9-]+){2,20}#\\w+|did:key:\\w+");

    /** The lexicon's word comes before what the value looks like. */
    static Kind of(Value value, @Nullable Schema declared, RichText reader) {
        BlobRef blob = BlobRef.of(value);
        if (value instanceof Value.Text text) {
            return ofText(text.value(), declared);
        } else if (blob != null) {
            return ofBlob(blob, declared);
        } else if (reader.recognizes(value)) {
            return DOCUMENT;
        } else if (value instanceof MapValue map) {
            return map.fields().isEmpty() ? NOTHING : reference(map).isPresent() ? REFERENCE : OBJECT;
        } else if (value instanceof Value.Array array) {
            return array.items().isEmpty() ? NOTHING : LIST;
        }
        return value instanceof Value.Int ? NUMBER : value instanceof Value.Bool ? CODE : NOTHING;
    }

    private static Kind ofText(String text, @Nullable Schema declared) {
        if (text.isBlank()) {
            return NOTHING;
        } else if (isToken(text)) {
            return CODE;
        } else if (declared instanceof Schema.StringType string && string.format() == null) {
            return string.allowed().isEmpty() && string.knownValues().isEmpty() ? TEXT : CODE;
        } else if (reference(new Value.Text(text)).isPresent()) {
            return REFERENCE;
        } else if (Datetimes.isValid(text)) {
            return TIME;
        } else if (text.strip().chars().noneMatch(Character::isWhitespace)
                && Target.web(text).isPresent()) {
            return WEB;
        }
        return declared instanceof Schema.StringType ? CODE : TEXT;
    }

    private static Kind ofBlob(BlobRef blob, @Nullable Schema declared) {
        String type = blob.mimeType().toLowerCase(Locale.ROOT);
        List<String> accepted = declared instanceof Schema.BlobType schema ? schema.accept() : List.of();
        if (type.startsWith("audio/")
                || (!accepted.isEmpty() && accepted.stream().allMatch(one -> one.startsWith("audio/")))) {
            return SOUND;
        }
        return isPicture(blob) ? PICTURE : NOTHING;
    }

    /** The proxy serves SVG only as a download. */
    static boolean isPicture(BlobRef blob) {
        String type = blob.mimeType().toLowerCase(Locale.ROOT);
        return type.startsWith("image/") && !type.contains("svg");
    }

    static boolean isToken(String text) {
        return text.length() < 400 && TOKEN.matcher(text).matches();
    }

    /** Of an AT-URI, a DID or a strong ref. */
    static Optional<AtUri> reference(Value value) {
        if (value instanceof MapValue map) {
            return map.findText("uri").flatMap(AtUri::tryParse);
        }
        return value instanceof Value.Text text
                ? AtUri.tryParse(
                        Did.isValid(text.value()) && !isToken(text.value()) ? "at://" + text.value() : text.value())
                : Optional.empty();
    }
}
