package dev.weir.cli.authoring;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.plan.AppPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** {@code weir init}. */
public final class InitCommand implements Command {
    private static final Option<Sources> LEXICONS = new Option<>(
            "--lexicons",
            Option.Kind.REPEATABLE,
            "SRC",
            Sources::parse,
            "A folder, a file, or NSIDs to fetch, with commas between them. Repeatable. Default: DIR/lexicons.");
    private static final Option<String> NAMESPACE = Option.single(
            "--namespace",
            "NSID",
            InitCommand::namespace,
            "Starts the names of the app's queries: a reversed domain of yours, such as com.example.app.");

    @Override
    public String name() {
        return "init";
    }

    @Override
    public String summary() {
        return "Write a working app from lexicons: a table and queries for each record type, with links and counts.";
    }

    @Override
    public String operands() {
        return "DIR";
    }

    @Override
    public List<Option<?>> options() {
        return Operands.optionsWith(LEXICONS, NAMESPACE);
    }

    private static String namespace(String text) {
        if (!Nsid.isValid(text + ".defs")) {
            throw new IllegalArgumentException(
                    Quoting.quote(text) + " is not a reversed domain such as com.example.app");
        }
        return text;
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Path folder = given.operands(Parsers::path, 1, 1).stream().findFirst().orElse(Path.of(""));
        Path ownLexicons = LexiconFiles.folderOf(folder);
        Sources sources =
                given.has(LEXICONS) ? Sources.join(given.all(LEXICONS)) : new Sources(List.of(ownLexicons), Set.of());
        Optional<String> namespace = given.find(NAMESPACE);
        NetworkSettings network =
                sources.ids().isEmpty() ? NetworkSettings.readUnused(given) : NetworkSettings.readForLookups(given);
        if (!given.has(LEXICONS) && !Files.isDirectory(ownLexicons)) {
            given.reject(LEXICONS, "name a folder of lexicons, a file, or NSIDs");
        }
        if (!given.has(NAMESPACE)) {
            given.reject(NAMESPACE, "give a reversed domain of yours, such as com.example.app");
        }
        given.check();

        Report report = new Report(terminal);
        NewApp app = new NewApp(folder, report);
        app.gatherFiles(sources.paths());
        if (!sources.ids().isEmpty()) {
            try (Lookups lookups = new Lookups(network, stop)) {
                app.gatherPublished(sources.ids(), lookups);
            }
        }
        AppPlan plan = app.write(namespace.orElseThrow());
        report.checkApp(folder);
        report.say("Wrote %s: %s, %s and %s."
                .formatted(
                        folder.resolve(AppFiles.APP_FILE),
                        Report.counted(plan.tables().size(), "table"),
                        Report.counted(plan.views().size(), "view"),
                        Report.counted(plan.queries().size(), "query")));
        // A bare name could be taken for a bundled app's.
        String typed = Report.typed(
                Bundled.apps().containsKey(folder.toString().toLowerCase(Locale.ROOT))
                        ? Path.of(".").resolve(folder)
                        : folder);
        terminal.say("""

                Read it and change it. Then:

                  weir check %1$s         # lists its queries, and any mistakes
                  weir demo --app %1$s    # runs it on made-up records
                  weir run --app %1$s     # runs it on the network
                """.formatted(typed));
    }
}
