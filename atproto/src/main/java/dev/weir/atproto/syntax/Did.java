package dev.weir.atproto.syntax;

/** An account's permanent identifier. Spec: https://atproto.com/specs/did */
public record Did(String value) implements AtIdentifier, Comparable<Did> {
    private static final String PREFIX = "did:";
    private static final boolean[] IN_IDENTIFIER = Ascii.alphanumericOr("._:%-");

    public Did {
        if (!isValid(value)) {
            throw new SyntaxException("a DID", value, "did:METHOD:IDENTIFIER, at most 2,048 characters");
        }
    }

    public static boolean isValid(String text) {
        int colon = text.indexOf(':', PREFIX.length());
        if (!text.startsWith(PREFIX) || colon <= PREFIX.length() || text.length() > 2048) {
            return false;
        }
        for (int i = PREFIX.length(); i < colon; i++) {
            if (text.charAt(i) < 'a' || text.charAt(i) > 'z') {
                return false;
            }
        }
        char last = text.charAt(text.length() - 1);
        return last != ':' && last != '%' && Ascii.isAll(IN_IDENTIFIER, text, colon + 1, text.length());
    }

    public String method() {
        return value.substring(PREFIX.length(), value.indexOf(':', PREFIX.length()));
    }

    /** What follows the method. */
    public String identifier() {
        return value.substring(value.indexOf(':', PREFIX.length()) + 1);
    }

    @Override
    public int compareTo(Did other) {
        return value.compareTo(other.value);
    }

    @Override
    public String toString() {
        return value;
    }
}
