package dev.weir.oauth.client;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import java.io.IOException;
import java.net.URI;

/** A step of the protocol has failed. The message is a sentence for the viewer, and holds no secret. */
public final class OAuthException extends Exception {
    private static final long serialVersionUID = 1;

    /** What a failure says of the next attempt. */
    public enum Kind {
        /** The account or the server that was named does not exist. */
        UNKNOWN,
        /** No usable answer came. Nothing is known, and a later attempt may work. */
        UNAVAILABLE,
        /** The server has said no, with an error code. */
        REFUSED,
        /** The server has claimed something that it has no right to. */
        UNTRUSTED
    }

    private final Kind kind;
    private final String code;

    public OAuthException(Kind kind, String message) {
        this(kind, "", message);
    }

    private OAuthException(Kind kind, String code, String message) {
        super(message, null, false, false);
        this.kind = kind;
        this.code = code;
    }

    /** An error in the protocol's form, with a description that may be empty. */
    public static OAuthException refusal(URI server, String code, String description) {
        return new OAuthException(
                Kind.REFUSED,
                code,
                server.getAuthority() + " refused with " + Quoting.quote(code)
                        + (description.isEmpty() ? "" : ": " + Quoting.quote(description)) + ".");
    }

    static OAuthException unavailable(URI server, String problem) {
        return new OAuthException(Kind.UNAVAILABLE, server.getAuthority() + " " + problem + ".");
    }

    static OAuthException unreachable(URI server, IOException failure) {
        return unavailable(server, "could not be reached: " + Supervisor.describe(failure));
    }

    public Kind kind() {
        return kind;
    }

    /** Empty unless the server has refused. */
    public String code() {
        return code;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
