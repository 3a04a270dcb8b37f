package dev.weir.sandbox.pds;

import dev.weir.atproto.data.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Knows the commonest files by their first bytes, which a PDS believes more than the Content-Type. */
final class FileTypes {
    private static final int TELLING_BYTES = 64;
    private static final int TAG_HEADER_BYTES = 10;

    private record Sign(String type, Pattern start) {
        Sign(String type, String start) {
            this(type, Pattern.compile(start, Pattern.DOTALL));
        }
    }

    /** The first that fits counts. The names are those that Bluesky's PDS gives, parameter and all. */
    private static final List<Sign> SIGNS = List.of(
            new Sign("image/png", "\\x89PNG\\r\\n\\x1a\\n"),
            new Sign("image/jpeg", "\\xff\\xd8\\xff"),
            new Sign("image/gif", "GIF"),
            new Sign("image/webp", "RIFF....WEBP"),
            new Sign("image/avif", "....ftypavi[fs]"),
            new Sign("image/heic", "....ftyphei[cx]"),
            new Sign("audio/wav", "RIFF....WAVE"),
            new Sign("audio/flac", "fLaC"),
            new Sign("audio/aac", "\\xff[\\xf0\\xf1\\xf8\\xf9]"),
            new Sign("audio/mpeg", "\\xff[\\xe2\\xe3\\xf2\\xf3\\xfa\\xfb]"),
            new Sign("audio/ogg; codecs=opus", "OggS.{24}OpusHead"),
            new Sign("audio/ogg", "OggS.{24}\\x01vorbis"),
            new Sign("audio/x-m4a", "....ftypM4A "),
            new Sign("video/quicktime", "....ftypqt  "),
            new Sign("video/mp4", "....ftyp(iso.|mp4.|avc1|dash)"),
            new Sign("video/webm", "\\x1aE\\xdf\\xa3.*\\x42\\x82\\x84webm"),
            new Sign("application/pdf", "%PDF"),
            new Sign("application/xml", "<\\?xml "));

    private FileTypes() {}

    static Optional<String> of(Bytes file) {
        String start = startOf(file, tagLength(startOf(file, 0)));
        return SIGNS.stream()
                .filter(sign -> sign.start().matcher(start).lookingAt())
                .map(Sign::type)
                .findFirst();
    }

    /** Sound may follow an ID3 tag, whose header ends with its length in four bytes of seven bits. */
    private static int tagLength(String start) {
        if (!start.startsWith("ID3") || start.length() < TAG_HEADER_BYTES) {
            return 0;
        }
        return TAG_HEADER_BYTES
                + start.substring(TAG_HEADER_BYTES - 4, TAG_HEADER_BYTES)
                        .chars()
                        .reduce(0, (high, low) -> high << 7 | (low & 0x7f));
    }

    private static String startOf(Bytes file, int offset) {
        Bytes part = file.slice(Math.min(offset, file.length()), Math.min(offset + TELLING_BYTES, file.length()));
        return new String(part.toArray(), StandardCharsets.ISO_8859_1);
    }
}
