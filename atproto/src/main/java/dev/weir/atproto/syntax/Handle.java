package dev.weir.atproto.syntax;

import java.util.Locale;

/** An account's domain name, in lower case. Spec: https://atproto.com/specs/handle */
public record Handle(String value) implements AtIdentifier {
    /** What is shown for an account whose handle does not lead back to it. */
    public static final Handle INVALID = new Handle("handle.invalid");

    public Handle {
        if (!isValid(value)) {
            throw new SyntaxException("a handle", value, "a domain name such as ana.example.com");
        }
        value = value.toLowerCase(Locale.ROOT);
    }

    public static boolean isValid(String text) {
        return text.length() <= 253
                && Ascii.isDomain(text, text.length())
                && Ascii.isLetter(text.charAt(text.lastIndexOf('.') + 1));
    }

    public String topLevelDomain() {
        return value.substring(value.lastIndexOf('.') + 1);
    }

    @Override
    public String toString() {
        return value;
    }
}
