package dev.weir.atproto.syntax;

/** The character classes that identifiers are made of. Hand-written, because they run on every frame. */
final class Ascii {
    private static final boolean[] IN_LABEL = alphanumericOr("-");

    private Ascii() {}

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    /** The letters, the digits and the {@code others}, as a table for {@link #isAll}. */
    static boolean[] alphanumericOr(String others) {
        boolean[] allowed = new boolean[128];
        for (char c = 0; c < allowed.length; c++) {
            allowed[c] = isLetter(c) || isDigit(c) || others.indexOf(c) >= 0;
        }
        return allowed;
    }

    static boolean isAll(boolean[] allowed, String text, int from, int to) {
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            if (c >= allowed.length || !allowed[c]) {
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
                    || !isAll(IN_LABEL, text, start, stop)) {
                return false;
            }
            start = stop + 1;
        }
        return labels >= 2;
    }
}
