package dev.weir.lexicons.anproto;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.weir.atproto.data.DataException;
import java.time.Instant;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/**
 * A message of the right form: the base64 of an Ed25519 key, and then that of a signature and of what it signs, which is
 * a time and the hash of some content. See https://github.com/evbogue/ANProto
 */
public final class AnMessage {
    private static final int KEY_CHARACTERS = 44;
    private static final int CHARACTERS = KEY_CHARACTERS + 164;
    private static final int PAYLOAD_BYTES = 57;
    private static final Pattern PAYLOAD = Pattern.compile("([0-9]{13})(" + AnHash.SYNTAX + ")");

    private final byte[] key;
    private final byte[] signed;
    private final Instant time;
    private final AnHash contentHash;

    /**
     * Reads a message, and leaves the costly part to {@link #isSigned}.
     *
     * @throws DataException with what is wrong, in words that follow the message's name
     */
    public AnMessage(String text) {
        if (text.length() != CHARACTERS) {
            throw new DataException(
                    "must have the " + CHARACTERS + " characters of an ANProto message, not " + text.length());
        }
        key = decode(text.substring(0, KEY_CHARACTERS), Ed25519.PUBLIC_KEY_SIZE, "key");
        signed = decode(text.substring(KEY_CHARACTERS), Ed25519.SIGNATURE_SIZE + PAYLOAD_BYTES, "signed part");
        Matcher payload = PAYLOAD.matcher(new String(signed, Ed25519.SIGNATURE_SIZE, PAYLOAD_BYTES, US_ASCII));
        if (!payload.matches()) {
            throw new DataException("must sign a time of 13 digits, and then a hash in base64");
        }
        time = Instant.ofEpochMilli(Long.parseLong(payload.group(1)));
        contentHash = new AnHash(payload.group(2));
    }

    /** Each value has one spelling. Otherwise anybody could give a message a second id. */
    private static byte[] decode(String text, int length, String part) {
        byte[] bytes =
                text.matches("[A-Za-z0-9+/]+={0,2}") ? Base64.getDecoder().decode(text) : new byte[0];
        if (bytes.length != length || !Base64.getEncoder().encodeToString(bytes).equals(text)) {
            throw new DataException("must have its " + part + " as " + length + " bytes in standard, padded base64");
        }
        return bytes;
    }

    /** False too for a key of small order, with which anybody can sign, and for a signature that is not reduced. */
    public boolean isSigned() {
        return Ed25519.verify(signed, 0, key, 0, signed, Ed25519.SIGNATURE_SIZE, PAYLOAD_BYTES);
    }

    public Instant time() {
        return time;
    }

    public AnHash contentHash() {
        return contentHash;
    }
}
