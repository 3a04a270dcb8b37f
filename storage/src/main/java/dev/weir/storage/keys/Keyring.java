package dev.weir.storage.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.StorageException;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The content of a secret file. One key is used to encrypt and to sign, and all are accepted.
 *
 * @param keys the oldest first
 * @param hasNext whether the last is not in use yet, because some instances may still lack it
 */
public record Keyring(List<Key> keys, boolean hasNext) {
    /** The word after a key that is not in use yet. */
    public static final String NEXT = "next";

    private static final String HEADER = "weir secrets ";
    private static final int FORMAT = 1;
    private static final int KEY_BYTES = 32;
    static final int ID_BYTES = 4;

    /** Random bytes. Its text shows only its id. */
    public record Key(Bytes secret) {
        /** The start of the key's hash, so that a changed key no longer fits the id beside it. */
        public String id() {
            return HexFormat.of().formatHex(Sha256.of(secret), 0, ID_BYTES);
        }

        /** 32 bytes for one use, from which neither this key nor those for other uses can be told. */
        public Bytes derive(String purpose) {
            return Bytes.wrap(hmac(secret, purpose));
        }

        /** Stands for a text in an index, and tells nothing of it to anybody without the key. */
        public Bytes hash(String purpose, String text) {
            return Bytes.wrap(hmac(derive(purpose), text));
        }

        private static byte[] hmac(Bytes key, String text) {
            try {
                Mac mac = Mac.getInstance("HmacSHA256");
                mac.init(new SecretKeySpec(key.toArray(), mac.getAlgorithm()));
                return mac.doFinal(text.getBytes(UTF_8));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("Every JVM has HmacSHA256", e);
            }
        }

        /** As the file has it, secret included. */
        public String format() {
            return id() + " " + HexFormat.of().formatHex(secret.toArray());
        }

        @Override
        public String toString() {
            return id();
        }
    }

    public Keyring {
        keys = List.copyOf(keys);
    }

    public Keyring(List<Key> keys) {
        this(keys, false);
    }

    public static Keyring generate() {
        byte[] secret = new byte[KEY_BYTES];
        new SecureRandom().nextBytes(secret);
        return new Keyring(List.of(new Key(Bytes.wrap(secret))));
    }

    /**
     * Reads a secret file's text. No message quotes any of it.
     *
     * @param source how a message names the file, at the start of a sentence
     * @throws StorageException if it is damaged, or from a newer Weir
     */
    public static Keyring parse(String text, String source) {
        List<String> lines =
                text.replace("\ufeff", "").strip().lines().map(String::strip).toList();
        if (lines.isEmpty() || !lines.get(0).matches(HEADER + "[1-9]\\d{0,8}")) {
            throw damaged(source, "it does not begin with the line \"" + HEADER + FORMAT + "\"");
        }
        int format = Integer.parseInt(lines.get(0).substring(HEADER.length()));
        if (format > FORMAT) {
            throw new NewerFormatException(source, format, FORMAT);
        }
        List<Key> keys = new ArrayList<>();
        boolean hasNext = false;
        for (int index = 1; index < lines.size(); index++) {
            String line = lines.get(index);
            int number = index + 1;
            if (!line.isEmpty() && !line.startsWith("#")) {
                String unmarked = line.replaceFirst("\\s+" + NEXT + "$", "");
                if (hasNext) {
                    throw damaged(source, "line " + number + " comes after the key that is marked " + NEXT);
                }
                hasNext = !unmarked.equals(line);
                keys.add(parseKey(unmarked)
                        .orElseThrow(
                                () -> damaged(source, "line " + number + " is not an id with the key that it fits")));
            }
        }
        if (keys.isEmpty()) {
            throw damaged(source, "it holds no key");
        } else if (hasNext && keys.size() == 1) {
            throw damaged(source, "its only key is marked " + NEXT);
        }
        return new Keyring(keys, hasNext);
    }

    private static Optional<Key> parseKey(String line) {
        String[] words = line.split("\\s+", -1);
        if (words.length != 2 || !words[1].matches("\\p{XDigit}{" + 2 * KEY_BYTES + "}")) {
            return Optional.empty();
        }
        return Optional.of(new Key(Bytes.wrap(HexFormat.of().parseHex(words[1]))))
                .filter(key -> key.id().equalsIgnoreCase(words[0]));
    }

    private static StorageException damaged(String source, String how) {
        return new StorageException(source + " is damaged, or is no secret file: " + how
                + ". Weir never replaces one. Put back a good copy, or make another with weir keygen.");
    }

    /** The file's text, secrets included. */
    public String format() {
        return keys.stream()
                .map(Key::format)
                .collect(joining("\n", HEADER + FORMAT + "\n", hasNext ? " " + NEXT + "\n" : "\n"));
    }

    /** The key to encrypt and to sign with. */
    public Key current() {
        return keys.get(keys.size() - (hasNext ? 2 : 1));
    }

    /** The key that waits to take over. */
    public Optional<Key> next() {
        return hasNext ? Optional.of(keys.get(keys.size() - 1)) : Optional.empty();
    }

    public Optional<Key> find(String id) {
        return keys.stream().filter(key -> key.id().equals(id)).findFirst();
    }

    /** These keys, and a new one that takes over. */
    public Keyring rotated() {
        return new Keyring(
                Stream.concat(keys.stream(), generate().keys().stream()).toList());
    }

    public List<String> ids() {
        return keys.stream().map(Key::id).toList();
    }
}
