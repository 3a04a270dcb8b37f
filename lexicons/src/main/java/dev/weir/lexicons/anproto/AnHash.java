package dev.weir.lexicons.anproto;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import java.util.Base64;
import java.util.regex.Pattern;

/** A SHA-256 as ANProto writes it, in standard, padded base64. */
public record AnHash(String value) {
    private static final int DIGEST_BYTES = 32;
    private static final int DIGITS = 43;
    static final String SYNTAX = "[A-Za-z0-9+/]{" + DIGITS + "}=";
    private static final Pattern WRITTEN = Pattern.compile(SYNTAX);

    public AnHash {
        if (!WRITTEN.matcher(value).matches()) {
            throw new IllegalArgumentException(Quoting.quote(value) + " is not a hash: 44 characters of base64");
        }
    }

    public static AnHash of(String text) {
        return ofDigest(Sha256.of(text.getBytes(UTF_8)));
    }

    /** A blob's CID ends in the same SHA-256, so bytes that match their CID need no second look. */
    public static AnHash of(BlobRef blob) {
        Bytes cid = blob.cid().binary();
        return ofDigest(cid.slice(cid.length() - DIGEST_BYTES, cid.length()).toArray());
    }

    private static AnHash ofDigest(byte[] digest) {
        return new AnHash(Base64.getEncoder().encodeToString(digest));
    }

    /** Also takes it as a record key, and with the spaces that an unescaped {@code +} turns into in a URL. */
    public static AnHash parseTyped(String typed) {
        String digits = typed.stripTrailing().replaceFirst("=$", "");
        int extra = Math.max(0, digits.length() - DIGITS);
        // A space at the start is a digit only if the hash is too short without it.
        String text = (digits.substring(0, extra).isBlank() ? digits.substring(extra) : digits)
                        .replace(' ', '+')
                        .replace('-', '+')
                        .replace('_', '/')
                + '=';
        return new AnHash(WRITTEN.matcher(text).matches() ? text : typed);
    }

    /** The same in the characters that a record key may have. */
    public RecordKey asKey() {
        return new RecordKey(value.substring(0, DIGITS).replace('+', '-').replace('/', '_'));
    }

    @Override
    public String toString() {
        return value;
    }
}
