package dev.weir.queryapi.blobs;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The status and headers of a blob that may be served.
 *
 * @param claimedType what its author says that it is, which may be anything
 * @param isPublic whether a stranger could have had it too
 */
record BlobAnswer(Request request, Cid cid, String claimedType, boolean isPublic) {
    /** Nobody can purge another's cache, so this is how long a takedown may take to reach one. */
    private static final String SHARED = "public, max-age=300";

    /** What no browser runs, and what loads nothing else: so no SVG, HTML, PDF or playlist. */
    private static final Pattern INLINE = Pattern.compile("image/(png|apng|jpeg|gif|webp|avif|heic|heif|jxl|bmp)"
            + "|audio/(x-)?(mpeg|mp3|mp4|m4a|aac|wav|wave|vnd\\.wave|flac|ogg|opus|webm|aiff)"
            + "|video/(mp4|webm|ogg|mpeg|quicktime)");

    private String tag() {
        return "\"" + cid + '"';
    }

    /** The answer for a client that has these bytes already. It needs no fetch, since a CID's bytes never change. */
    Optional<Response> unchanged() {
        return Stream.of(request.headers().getOrDefault("if-none-match", "").split(",", -1))
                        .map(String::strip)
                        .anyMatch(List.of("*", tag(), "W/" + tag())::contains)
                ? Optional.of(new Response(304, headers(), new Response.Whole(Bytes.wrap(new byte[0]))))
                : Optional.empty();
    }

    /** Takes over the file. */
    Response with(Response.FilePart whole) {
        Map<String, String> headers = headers();
        Optional<ByteRange> asked = Optional.ofNullable(request.headers().get("range"))
                .filter(header -> request.headers()
                        .getOrDefault("if-range", tag())
                        .strip()
                        .equals(tag()))
                .flatMap(header -> ByteRange.parse(header, whole.length()));
        if (asked.isPresent() && asked.get().length() == 0) {
            whole.close();
            return new HttpError(416, "InvalidRange", "The blob has " + whole.length() + " bytes")
                    .toResponse()
                    .withHeader("Content-Range", "bytes */" + whole.length())
                    .withHeader("Cache-Control", "no-store");
        }
        String type = claimedType.replaceFirst("(?s);.*", "").strip().toLowerCase(Locale.ROOT);
        boolean isInline = INLINE.matcher(type).matches();
        headers.put("Content-Type", isInline ? type : "application/octet-stream");
        headers.put("Content-Disposition", (isInline ? "inline" : "attachment") + "; filename=\"" + cid + '"');
        if (asked.isEmpty()) {
            return new Response(200, headers, whole);
        }
        ByteRange part = asked.get();
        headers.put(
                "Content-Range",
                "bytes " + part.start() + '-' + (part.start() + part.length() - 1) + '/' + whole.length());
        return new Response(206, headers, new Response.FilePart(whole.file(), part.start(), part.length()));
    }

    private Map<String, String> headers() {
        Map<String, String> headers = new LinkedHashMap<>();
        headers.put("ETag", tag());
        headers.put("Accept-Ranges", "bytes");
        headers.put("Cache-Control", isPublic ? SHARED : "private, no-store");
        headers.put("Content-Security-Policy", "default-src 'none'; sandbox");
        headers.put("Cross-Origin-Resource-Policy", isPublic ? "cross-origin" : "same-site");
        return headers;
    }
}
