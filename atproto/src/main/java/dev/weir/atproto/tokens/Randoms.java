package dev.weir.atproto.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Sha256;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Pattern;

/** Texts that cannot be guessed, and their hashes, in base64url. */
public final class Randoms {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Pattern SYNTAX = Pattern.compile("[A-Za-z0-9_-]{43}");

    private Randoms() {}

    public static String next() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return encode(bytes);
    }

    /** Whether {@link #next} could have made it. */
    public static boolean isWellFormed(String text) {
        return SYNTAX.matcher(text).matches();
    }

    /** Its SHA-256, as PKCE and DPoP write it. */
    public static String hash(String text) {
        return encode(Sha256.of(text.getBytes(UTF_8)));
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
