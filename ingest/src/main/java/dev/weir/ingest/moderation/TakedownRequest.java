package dev.weir.ingest.moderation;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.SyntaxException;
import java.net.URI;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What {@code weir takedown} asks for.
 *
 * @param subject an account, a record's AT-URI, or the URL of a PDS
 */
public record TakedownRequest(String subject, String reason, boolean isUndo) {
    private static final int MAX_REASON_LENGTH = 1000;

    /** What can be no handle: a name with a port, an IP address, or localhost. */
    private static final Pattern BARE_HOST =
            Pattern.compile("(?i)([a-z0-9.-]+:\\d+|[\\d.]{7,}|\\[.+](:\\d+)?|localhost)/?");

    /** Reads the request of a job, and throws if it is wrong. */
    public static TakedownRequest read(MapValue request) {
        return new TakedownRequest(
                subject(request.text("subject")),
                reason(request.findText("reason").orElse("")),
                new Value.Bool(true).equals(request.get("undo")));
    }

    /** Reads a subject as people type it. */
    public static String subject(String typed) {
        String text = BARE_HOST.matcher(typed.strip()).matches() ? "https://" + typed.strip() : typed.strip();
        if (text.length() > Subject.MAX_LENGTH) {
            throw new SyntaxException("a subject", text, "at most " + Subject.MAX_LENGTH + " characters");
        } else if (text.matches("(?is)(http|ws)s?://.*")) {
            return pdsOf(text)
                    .orElseThrow(() -> new SyntaxException("the URL of a PDS", text, "https://HOST, with no path"))
                    .toString();
        }
        try {
            AtUri uri = AtUri.parseTyped(text);
            if (uri.collection() == null || uri.rkey() != null) {
                return uri.toString();
            }
        } catch (SyntaxException e) {
            throw unknown(text);
        }
        throw unknown(text);
    }

    private static SyntaxException unknown(String text) {
        return new SyntaxException(
                "a subject", text, "a handle, a DID, at://ACCOUNT/COLLECTION/RKEY, or https://HOST for a PDS");
    }

    /** Reads a reason, and makes one line of it. */
    public static String reason(String typed) {
        if (typed.length() > MAX_REASON_LENGTH) {
            throw new SyntaxException("a reason", typed, "at most " + MAX_REASON_LENGTH + " characters");
        }
        return Quoting.oneLine(typed.strip(), MAX_REASON_LENGTH);
    }

    /** With a path, it is more likely the address of somebody's page, for which a whole host must not go. */
    static Optional<URI> pdsOf(String text) {
        return Urls.tryParse(text)
                .filter(url -> url.getHost() != null && url.getScheme().matches("(?i)(http|ws)s?"))
                .filter(url -> url.getPath().matches("/?")
                        && url.getQuery() == null
                        && url.getFragment() == null
                        && url.getUserInfo() == null);
    }

    public MapValue.Builder toValue() {
        return MapValue.builder().put("subject", subject).put("reason", reason).put("undo", isUndo);
    }
}
