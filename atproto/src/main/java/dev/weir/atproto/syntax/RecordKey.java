package dev.weir.atproto.syntax;

/** A record's name within its collection. Spec: https://atproto.com/specs/record-key */
public record RecordKey(String value) {
    private static final boolean[] ALLOWED = Ascii.alphanumericOr("._:~-");

    public RecordKey {
        if (!isValid(value)) {
            throw new SyntaxException("a record key", value, "1 to 512 of A-Z a-z 0-9 . _ : ~ -, but not . or ..");
        }
    }

    public static boolean isValid(String text) {
        return !text.isEmpty()
                && text.length() <= 512
                && !text.equals(".")
                && !text.equals("..")
                && Ascii.isAll(ALLOWED, text, 0, text.length());
    }

    @Override
    public String toString() {
        return value;
    }
}
