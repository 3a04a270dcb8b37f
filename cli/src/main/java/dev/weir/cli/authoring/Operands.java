package dev.weir.cli.authoring;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.AppFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The words of a command that works on an app's lexicons.
 *
 * @param app from {@code --app}, or the operand that is a folder, or else the current folder
 */
record Operands(Path app, Set<Nsid> ids) {
    static final Option<Path> APP =
            Option.single("--app", "DIR", Operands::folder, "The app's folder. Default: the current one.");

    static List<Option<?>> optionsWith(Option<?>... own) {
        return Stream.concat(Stream.of(own), NetworkSettings.LOOKUP_OPTIONS.stream())
                .toList();
    }

    /** Ends with {@link Given#check}, so it is read after all options. */
    static Operands read(Given given, int leastIds) {
        Set<Path> folders = new LinkedHashSet<>();
        Set<Nsid> ids = new LinkedHashSet<>();
        given.operands(
                text -> isFolder(text) ? folders.add(folder(text)) : ids.addAll(nsids(text)),
                leastIds,
                Integer.MAX_VALUE);
        if (folders.isEmpty() || !given.inherits(APP)) {
            folders.addAll(given.all(APP));
        }
        given.check();
        if (folders.size() > 1) {
            throw new SettingsException(List.of("Name one app folder, and not "
                    + folders.stream().map(Report::typed).collect(joining(" and ")) + "."));
        }
        if (ids.size() < leastIds) {
            throw new SettingsException(List.of("Name a lexicon by its NSID, such as com.example.post."));
        }
        return new Operands(folders.stream().findFirst().orElseGet(Operands::currentApp), ids);
    }

    /** A word that could be either is an NSID. {@code ./a.b.c} is a folder. */
    private static boolean isFolder(String text) {
        return !Nsid.isValid(text) && (text.contains("/") || (!text.isEmpty() && Files.exists(Parsers.path(text))));
    }

    static Path currentApp() {
        if (!Files.exists(Path.of(AppFiles.APP_FILE))) {
            throw new SettingsException(
                    List.of(
                            "There is no app.yaml in the current folder. Name an app with --app DIR, or make one with weir init."));
        }
        return Path.of("");
    }

    static Path folder(String text) {
        Path path = Parsers.path(text);
        if (path.endsWith(AppFiles.APP_FILE) && Files.isRegularFile(path)) {
            return path.resolveSibling("");
        }
        if (!Files.isDirectory(path)) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not a folder");
        }
        return path;
    }

    /** One or more, with commas or spaces between them. People copy them from references, so {@code #name} is dropped. */
    static List<Nsid> nsids(String text) {
        return Stream.of(text.split("[,\\s]+", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> new Nsid(word.replaceFirst("^lex:", "").replaceFirst("#\\w+$", "")))
                .toList();
    }
}
