package dev.weir.lexicons.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Sha256;

/**
 * Text in the form in which it is compared and indexed. PostgreSQL stores no U+0000 and indexes no long value, so
 * control characters are escaped and the tail of a long text is replaced by a hash. Two keys are equal exactly if
 * their texts are, and they sort as their texts do for the first thousand bytes. Identifiers stay as they are.
 */
public final class KeyText {
    /** Room for the longest URI that a record of a resolvable account can have. */
    public static final int MAX_BYTES = 1110;

    private static final int KEPT_BYTES = 1000;

    private KeyText() {}

    public static String encode(String text) {
        String escaped = text.replace("\1", "\1\2").replace("\0", "\1\1");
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
