package dev.weir.embedded.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * What PostgreSQL stores of a password (RFC 5802), with one round of hashing in place of 4,096. Rounds slow down the
 * guessing of a password that a person chose. They add nothing to a random one, and every connection pays for them.
 */
final class ScramSecret {
    private static final int SALT_BYTES = 16;

    private ScramSecret() {}

    /** The password must be random, and ASCII. */
    static String of(String password) {
        byte[] salt = new byte[SALT_BYTES];
        new SecureRandom().nextBytes(salt);
        byte[] firstBlock = Arrays.copyOf(salt, SALT_BYTES + Integer.BYTES);
        firstBlock[firstBlock.length - 1] = 1;
        try {
            byte[] salted = hmac(password.getBytes(UTF_8), firstBlock);
            byte[] storedKey = MessageDigest.getInstance("SHA-256").digest(hmac(salted, "Client Key".getBytes(UTF_8)));
            byte[] serverKey = hmac(salted, "Server Key".getBytes(UTF_8));
            Base64.Encoder base64 = Base64.getEncoder();
            return "SCRAM-SHA-256$1:" + base64.encodeToString(salt) + "$" + base64.encodeToString(storedKey) + ":"
                    + base64.encodeToString(serverKey);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has SHA-256", e);
        }
    }

    private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
        return mac.doFinal(message);
    }
}
