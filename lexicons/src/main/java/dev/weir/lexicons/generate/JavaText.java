package dev.weir.lexicons.generate;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import java.util.List;
import java.util.Locale;

/** Text from a lexicon, in forms that stay text in Java source. */
final class JavaText {
    private JavaText() {}

    /** Has no tag, no HTML, no Unicode escape, and no end of the comment. */
    static String javadoc(List<String> lines) {
        return lines.stream()
                .map(line -> line.codePoints()
                        .mapToObj(JavaText::escape)
                        .collect(joining())
                        .replace("*/", "*&#47;"))
                .collect(joining("\n"));
    }

    private static String escape(int character) {
        return switch (character) {
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '&' -> "&amp;";
            case '@', '\\' -> "&#" + character + ";";
            default -> Character.toString(character);
        };
    }

    /** JavaPoet's own literals break at U+2028, which it takes for the end of a line. */
    static String literal(String text) {
        return ascii(DataJson.toText(new Value.Text(text)));
    }

    /** Java 17 compiles source in whatever encoding the machine has, so only ASCII means the same everywhere. */
    static String ascii(String source) {
        return source.chars()
                .mapToObj(c -> c < 0x7f ? Character.toString(c) : String.format(Locale.ROOT, "\\u%04x", c))
                .collect(joining());
    }
}
