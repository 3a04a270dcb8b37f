package dev.weir.atproto.syntax;

/** The character classes that identifiers are made of. Hand-written, because they run on every frame. */
final class Ascii {
    private Ascii() {}

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    /** Whether the range holds only letters, digits and characters of {@code others}. */
    static boolean isAlphanumericOr(String others, String text, int from, int to) {
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            if (!isLetter(c) && !isDigit(c) && others.indexOf(c) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether the text up to {@code end} is two or more DNS labels joined by dots. */
    static boolean isDomain(String text, int end) {
        int labels = 0;
        for (int start = 0; start <= end; labels++) {
            int dot = text.indexOf('.', start);
            int stop = dot < 0 || dot > end ? end : dot;
            if (stop == start
                    || stop - start > 63
                    || text.charAt(start) == '-'
                    || text.charAt(stop - 1) == '-'
                    || !isAlphanumericOr("-", text, start, stop)) {
                return false;
            }
            start = stop + 1;
        }
        return labels >= 2;
    }
}
