package dev.weir.sandbox.pds;

import dev.weir.atproto.data.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Knows the commonest files by their first bytes, which a PDS believes more than the Content-Type. */
final class FileTypes {
    private static final int TELLING_BYTES = 12;
    private static final Map<String, Pattern> STARTS = Map.of(
            "image/png", Pattern.compile("\\x89PNG\\r\\n\\x1a\\n"),
            "image/jpeg", Pattern.compile("\\xff\\xd8\\xff"),
            "image/gif", Pattern.compile("GIF8[79]a"),
            "image/webp", Pattern.compile("(?s)RIFF....WEBP"),
            "application/pdf", Pattern.compile("%PDF"));

    private FileTypes() {}

    static Optional<String> of(Bytes file) {
        String start = new String(
                file.slice(0, Math.min(TELLING_BYTES, file.length())).toArray(), StandardCharsets.ISO_8859_1);
        return STARTS.entrySet().stream()
                .filter(type -> type.getValue().matcher(start).lookingAt())
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
