package dev.weir.cli.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown file of the manual, or a section of one. */
public record ManualPage(Path file, String text) {
    public static final Path ROOT =
            Path.of(System.getProperty("weir.root")).toAbsolutePath().normalize();

    /** The name is relative to the top of the checkout. */
    public static ManualPage of(String name) {
        try {
            return new ManualPage(ROOT.resolve(name), Files.readString(ROOT.resolve(name)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<ManualPage> all() {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CONTRIBUTING.md"),
                            docs.map(Path::toString).sorted())
                    .filter(name -> name.endsWith(".md"))
                    .map(ManualPage::of)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first group of each match. */
    public static List<String> find(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** What comes before the first heading of the second level, and then each such heading with its text. */
    public List<ManualPage> sections() {
        return Stream.of(text.split("\n(?=## )"))
                .map(part -> new ManualPage(file, part))
                .toList();
    }

    /** The cells of the tables' rows, by the start of the first. */
    public List<List<String>> rowsStartingWith(String start) {
        return text.lines()
                .filter(line -> line.startsWith("| "))
                .map(line -> Stream.of(line.split("(?<!\\\\)\\|"))
                        .skip(1)
                        .map(cell -> cell.strip().replace("\\|", "|"))
                        .toList())
                .filter(row -> row.get(0).startsWith(start))
                .toList();
    }

    /** Pictures count too. */
    public List<String> relativeLinks() {
        return find("(?:]\\(|src=\")(?!https?:)([^)\" ]+)", prose());
    }

    public boolean resolves(String link) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? file : file.resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1 || of(target.toString()).anchors().contains(parts[1]));
    }

    /** As GitHub makes them of headings. */
    private List<String> anchors() {
        return find("(?m)^#+ (.+)", prose()).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private String prose() {
        return text.replaceAll("(?ms)^```.*?^```", "");
    }

    @Override
    public String toString() {
        return ROOT.relativize(file).toString();
    }
}
