package dev.weir.storage.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * AES-256-GCM under the keys of the secret file. A ciphertext is its key's id, the format's version, a random nonce, and
 * the encrypted bytes with their tag. It opens only for the purpose and the place that it was sealed for.
 */
public final class Sealer {
    private static final byte FORMAT = 1;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BYTES = 16;
    private static final int HEADER_BYTES = Keyring.ID_BYTES + 1 + NONCE_BYTES;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final String currentId;
    private final Map<String, SecretKeySpec> keys = new HashMap<>();

    /** The purpose is part of the stored format: under another, nothing opens. */
    public Sealer(Keyring keyring, String purpose) {
        currentId = keyring.current().id();
        keyring.keys()
                .forEach(key ->
                        keys.put(key.id(), new SecretKeySpec(key.derive(purpose).toArray(), "AES")));
    }

    /** The place names where the ciphertext belongs, such as a record's URI, so that it cannot be moved to another. */
    public Bytes seal(Bytes plain, String place) {
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] sealed = ByteBuffer.allocate(HEADER_BYTES + plain.length() + TAG_BYTES)
                .put(HexFormat.of().parseHex(currentId))
                .put(FORMAT)
                .put(nonce)
                .array();
        try {
            cipher(Cipher.ENCRYPT_MODE, requireNonNull(keys.get(currentId)), sealed, place)
                    .doFinal(plain.toArray(), 0, plain.length(), sealed, HEADER_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has AES-GCM", e);
        }
        return Bytes.wrap(sealed);
    }

    public Bytes open(Bytes sealed, String place) throws SealException {
        if (sealed.length() < HEADER_BYTES + TAG_BYTES || sealed.get(Keyring.ID_BYTES) != FORMAT) {
            throw new SealException("it is damaged, or from a newer Weir", false);
        }
        SecretKeySpec key = keys.get(keyIdOf(sealed));
        if (key == null) {
            throw new SealException("it needs the key " + keyIdOf(sealed) + ", which the secret file lacks", true);
        }
        byte[] bytes = sealed.toArray();
        try {
            return Bytes.wrap(cipher(Cipher.DECRYPT_MODE, key, bytes, place)
                    .doFinal(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES));
        } catch (GeneralSecurityException e) {
            throw new SealException("it has been changed, or belongs elsewhere", false);
        }
    }

    public static String keyIdOf(Bytes sealed) {
        return HexFormat.of().formatHex(sealed.slice(0, Keyring.ID_BYTES).toArray());
    }

    private static Cipher cipher(int mode, SecretKeySpec key, byte[] sealed, String place)
            throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(8 * TAG_BYTES, sealed, HEADER_BYTES - NONCE_BYTES, NONCE_BYTES));
        cipher.updateAAD(sealed, 0, HEADER_BYTES);
        cipher.updateAAD(place.getBytes(UTF_8));
        return cipher;
    }
}
