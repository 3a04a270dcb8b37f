package dev.weir.atproto.syntax;

import java.util.Locale;

/** Makes a stranger's text safe to put in a message, a log line or a text column. */
public final class Quoting {
    private static final int MAX_QUOTED = 120;

    private Quoting() {}

    /** The text in quotes, on one line, cut to a readable length. */
    public static String quote(String text) {
        return '"' + oneLine(text, MAX_QUOTED) + '"';
    }

    /** The first {@code limit} code points, with control characters and lone surrogates escaped. */
    public static String oneLine(String text, int limit) {
        StringBuilder line = new StringBuilder();
        text.codePoints().limit(limit).forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.SURROGATE, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    line.append(String.format(Locale.ROOT, "\\u%04x", c));
                default -> line.appendCodePoint(c);
            }
        });
        return text.codePointCount(0, text.length()) > limit ? line + "..." : line.toString();
    }
}
