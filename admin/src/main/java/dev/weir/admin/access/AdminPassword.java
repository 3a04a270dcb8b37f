package dev.weir.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;

/** The admin port's password, as HTTP Basic carries it. Its text never shows it. */
public final class AdminPassword {
    public static final String USER = "admin";
    private static final String SCHEME = "Basic ";

    private final byte[] credentials;

    public AdminPassword(String text) {
        if (text.isEmpty() || text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("a password is one line of text");
        }
        credentials = (USER + ":" + text).getBytes(UTF_8);
    }

    /** The value of an {@code Authorization} header. */
    public String authorization() {
        return SCHEME + Base64.getEncoder().encodeToString(credentials);
    }

    /** The time that this takes depends on the length of the guess, and on nothing of the password. */
    boolean isIn(String authorization) {
        if (!authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return false;
        }
        try {
            byte[] guess = Base64.getDecoder()
                    .decode(authorization.substring(SCHEME.length()).strip());
            return MessageDigest.isEqual(guess, credentials);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    @Override
    public String toString() {
        return "***";
    }
}
