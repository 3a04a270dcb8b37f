package dev.weir.lexicons.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Sha256;
import java.util.regex.Pattern;

/**
 * Text in the form in which it is compared and indexed. PostgreSQL stores no U+0000 and indexes no long value, so
 * control characters are escaped and the tail of a long text is replaced by a hash. Two keys are equal exactly if
 * their texts are, and they sort as their texts do for the first thousand bytes. Identifiers stay as they are.
 */
public final class KeyText {
    /** Room for the longest URI that a record of a resolvable account can have. */
    public static final int MAX_BYTES = 1110;

    private static final int KEPT_BYTES = 1000;

    /** The mark of a text that was cut, and its hash. */
    private static final int LONG_TAIL = 2 + 64;

    private static final Pattern ESCAPE = Pattern.compile("\1[\1\2]");

    private KeyText() {}

    /** The text of a key. One that was too long to keep whole ends in an ellipsis. */
    public static String decode(String key) {
        int end = key.length() - LONG_TAIL;
        boolean isCut = key.getBytes(UTF_8).length > KEPT_BYTES && key.startsWith("\1\3", end);
        return ESCAPE.matcher(isCut ? key.substring(0, end) + "…" : key)
                .replaceAll(escape -> escape.group().endsWith("\1") ? "\0" : "\1");
    }

    public static String encode(String text) {
        String escaped = text.indexOf(0) < 0 && text.indexOf(1) < 0
                ? text
                : text.replace("\1", "\1\2").replace("\0", "\1\1");
        if (escaped.length() <= MAX_BYTES / 3) {
            return escaped;
        }
        byte[] utf8 = escaped.getBytes(UTF_8);
        if (utf8.length <= MAX_BYTES) {
            return escaped;
        }
        int cut = KEPT_BYTES;
        while ((utf8[cut] & 0xc0) == 0x80) {
            cut--;
        }
        return new String(utf8, 0, cut, UTF_8) + "\1\3" + Sha256.hex(text);
    }
}
