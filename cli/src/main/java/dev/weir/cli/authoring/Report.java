package dev.weir.cli.authoring;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.options.Terminal;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.evolution.Difference;
import dev.weir.lexicons.published.AppLexicons;
import dev.weir.lexicons.published.PublishedLexicon;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What these commands print. Much of it quotes strangers' files. */
record Report(Terminal terminal) {
    private static final int LONGEST_LINE = 4000;

    void say(String line) {
        terminal.out().println(Quoting.oneLine(line, LONGEST_LINE));
    }

    void warn(String message) {
        say("warning: " + message);
    }

    void warn(Problem problem) {
        warn(problem.toString());
    }

    /** What has become of one lexicon. */
    void outcome(String verb, Nsid id, Object detail) {
        say("%-10s %s  %s".formatted(verb, id, detail).stripTrailing());
    }

    void differences(List<Difference> differences) {
        differences.forEach(difference -> say("  " + difference));
    }

    /** Stores a lexicon, and says so. */
    void store(AppLexicons app, PublishedLexicon published, String verb) {
        Optional<Path> kept = app.store(published);
        outcome(verb, published.id(), published.pin().cid());
        kept.ifPresent(path -> say("  Your version is kept as " + path));
        published.lexicon().flaws().forEach(flaw -> warn(published.id() + ": " + flaw));
    }

    /** The errors of an app whose files have just changed, if it has any. */
    void checkApp(Path folder) {
        try {
            if (Files.exists(folder.resolve(AppFiles.APP_FILE))) {
                AppCompiler.compile(AppFiles.read(folder));
            }
        } catch (AppException e) {
            warn("the app will not start until these are mended:");
            e.problems()
                    .forEach(problem -> say("  "
                            + new Problem(
                                    folder.resolve(problem.file()).toString(), problem.line(), problem.message())));
        }
    }

    static String counted(long number, String noun) {
        return number + " " + (number == 1 ? noun : noun.replaceFirst("y$", "ie") + "s");
    }

    /** As one word of a shell command. */
    static String typed(Path path) {
        String text = path.toString().isEmpty() ? "." : path.toString();
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
