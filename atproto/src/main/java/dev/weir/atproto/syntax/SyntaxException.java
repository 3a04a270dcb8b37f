package dev.weir.atproto.syntax;

/** Text that is not the identifier it should be. */
public final class SyntaxException extends IllegalArgumentException {
    public SyntaxException(String kind, String value, String expected) {
        super(Quoting.quote(value) + " is not " + kind + ": expected " + expected);
    }
}
