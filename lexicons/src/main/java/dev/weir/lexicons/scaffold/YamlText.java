package dev.weir.lexicons.scaffold;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Builds YAML line by line, since no library writes aligned values and comments. What it is given stays text. */
final class YamlText {
    private static final int WIDTH = 118;
    private static final int MAX_COMMENT = 340;
    private static final Pattern PLAIN =
            Pattern.compile("(?!(?i:y|n|yes|no|on|off|true|false|null)$)[A-Za-z_][A-Za-z0-9_.-]*");

    private final List<String> lines = new ArrayList<>();

    /** In quotes, unless every version of YAML reads it as this string. */
    static String scalar(String text) {
        return PLAIN.matcher(text).matches() ? text : DataJson.toText(new Value.Text(text));
    }

    static String list(List<String> items) {
        return items.stream().map(YamlText::scalar).collect(joining(", ", "[", "]"));
    }

    YamlText line(String text) {
        lines.add(text);
        return this;
    }

    /** Wraps it, and cuts it if it is very long. An empty one gives no line. */
    YamlText comment(String indent, String text) {
        String clean = Quoting.oneLine(text.replaceAll("[\\p{C}\\p{Z}]+", " ").strip(), MAX_COMMENT);
        StringBuilder line = new StringBuilder();
        for (String word : clean.split(" ", -1)) {
            if (!line.isEmpty() && indent.length() + line.length() + word.length() + 2 > WIDTH) {
                lines.add(indent + "#" + line);
                line.setLength(0);
            }
            line.append(' ').append(word);
        }
        return clean.isEmpty() ? this : line(indent + "#" + line);
    }

    /** With their values one below the other. */
    YamlText entries(String indent, List<ViewOutline.Entry> entries) {
        int width = entries.stream()
                .mapToInt(entry -> scalar(entry.name()).length())
                .max()
                .orElse(0);
        for (ViewOutline.Entry entry : entries) {
            String key = scalar(entry.name());
            line(indent + key + ": " + " ".repeat(width - key.length()) + entry.value()
                    + (entry.comment().isEmpty() ? "" : "  # " + entry.comment()));
        }
        return this;
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}
