package dev.weir.atproto.tokens;

/** A service token is refused. */
public final class TokenException extends RuntimeException {
    private final String error;

    public TokenException(String error, String message) {
        super(message, null, false, false);
        this.error = error;
    }

    /** The name that the protocol's reference services give this refusal. */
    public String error() {
        return error;
    }
}
