package dev.weir.atproto.syntax;

/** The name of a lexicon, and so of a collection or a method. Spec: https://atproto.com/specs/nsid */
public record Nsid(String value) implements Comparable<Nsid> {
    private static final boolean[] IN_NAME = Ascii.alphanumericOr("");

    public Nsid {
        if (!isValid(value)) {
            throw new SyntaxException("an NSID", value, "a reversed domain and a name, such as com.example.post");
        }
    }

    public static boolean isValid(String text) {
        int name = text.lastIndexOf('.') + 1;
        int nameLength = text.length() - name;
        return name > 0
                && text.length() <= 317
                && nameLength >= 1
                && nameLength <= 63
                && !Ascii.isDigit(text.charAt(0))
                && Ascii.isDomain(text, name - 1)
                && Ascii.isLetter(text.charAt(name))
                && Ascii.isAll(IN_NAME, text, name, text.length());
    }

    @Override
    public int compareTo(Nsid other) {
        return value.compareTo(other.value);
    }

    @Override
    public String toString() {
        return value;
    }
}
