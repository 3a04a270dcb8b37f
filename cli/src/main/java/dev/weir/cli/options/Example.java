package dev.weir.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A command line for the help. All are in the resource {@code examples.txt}.
 *
 * @param comment empty if that of the example before holds for this one too
 */
public record Example(String comment, String line) {
    private static final Pattern ENTRY = Pattern.compile("(?m)^(?:# (.*)\n)?(weir .*)$");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    public static List<Example> all() {
        try (InputStream file = requireNonNull(Example.class.getResourceAsStream("examples.txt"))) {
            return ENTRY.matcher(new String(file.readAllBytes(), UTF_8))
                    .results()
                    .map(entry -> new Example(requireNonNullElse(entry.group(1), ""), entry.group(2)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Weir's own jar cannot be read", e);
        }
    }

    /** What a shell would hand to {@code weir}. */
    public List<String> words() {
        return WORD.matcher(line)
                .results()
                .skip(1)
                .takeWhile(word -> !word.group().equals(">"))
                .map(word -> requireNonNullElse(word.group(1), word.group()))
                .toList();
    }

    boolean calls(Command command) {
        return (line + " ").startsWith("weir " + command.name() + " ");
    }

    /** The end of a help page. */
    static String section(List<Example> examples) {
        return examples.isEmpty()
                ? ""
                : examples.stream()
                        .map(example -> (example.comment.isEmpty() ? "" : "  # " + example.comment + "\n") + "  "
                                + example.line + "\n")
                        .collect(joining("", "\nExamples:\n", ""));
    }
}
