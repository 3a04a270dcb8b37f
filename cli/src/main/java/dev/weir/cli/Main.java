package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.cli.authoring.AddCommand;
import dev.weir.cli.authoring.InitCommand;
import dev.weir.cli.authoring.PublishCommand;
import dev.weir.cli.authoring.UpdateCommand;
import dev.weir.cli.commands.CheckCommand;
import dev.weir.cli.commands.DemoCommand;
import dev.weir.cli.commands.ExplainCommand;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.commands.VerifyCommand;
import dev.weir.cli.completion.CompletionCommand;
import dev.weir.cli.doctor.DoctorCommand;
import dev.weir.cli.generate.ExportLexiconsCommand;
import dev.weir.cli.generate.GenerateCommand;
import dev.weir.cli.logs.LogFormat;
import dev.weir.cli.logs.Secrets;
import dev.weir.cli.operations.ApplyCommand;
import dev.weir.cli.operations.AuditCommand;
import dev.weir.cli.operations.BackfillCommand;
import dev.weir.cli.operations.ExportCommand;
import dev.weir.cli.operations.ImportCommand;
import dev.weir.cli.operations.QuarantineCommand;
import dev.weir.cli.operations.RemoveCommand;
import dev.weir.cli.operations.ReplayCommand;
import dev.weir.cli.operations.ResetCursorCommand;
import dev.weir.cli.operations.StatusCommand;
import dev.weir.cli.operations.TailCommand;
import dev.weir.cli.operations.TakedownCommand;
import dev.weir.cli.operations.WhyCommand;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Syntax;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.recovery.BackupCommand;
import dev.weir.cli.recovery.KeygenCommand;
import dev.weir.cli.recovery.RebuildLogCommand;
import dev.weir.cli.recovery.RestoreCommand;
import dev.weir.cli.sql.SqlCommand;
import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import dev.weir.storage.StorageException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.LogManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Picks the command, and turns its outcome into an exit status. */
public final class Main {
    static final List<Command> COMMANDS = List.of(
            new DemoCommand(),
            new RunCommand(),
            new DoctorCommand(),
            new StatusCommand(),
            new WhyCommand(),
            new TailCommand(),
            new ApplyCommand(),
            new RemoveCommand(),
            new QuarantineCommand(),
            new TakedownCommand(),
            new SqlCommand(),
            new BackfillCommand(),
            new AuditCommand(),
            new ReplayCommand(),
            new ImportCommand(),
            new ExportCommand(),
            new ResetCursorCommand(),
            new BackupCommand(),
            new RestoreCommand(),
            new RebuildLogCommand(),
            new KeygenCommand(),
            new VerifyCommand(),
            new InitCommand(),
            new AddCommand(),
            new UpdateCommand(),
            new PublishCommand(),
            new ExportLexiconsCommand(),
            new GenerateCommand(),
            new CheckCommand(),
            new ExplainCommand(),
            new CompletionCommand(() -> Main.COMMANDS));

    private static final int FAILED = 1;
    private static final int BAD_SETTINGS = 2;
    private static final Set<String> HELP = Set.of("--help", "-h", "help");
    private static final Set<String> VERSION = Set.of("--version", "-V", "version");

    private Main() {}

    public static void main(String[] args) {
        // The PostgreSQL driver would write there, in a format of its own, and quote a bad URL with its password.
        LogManager.getLogManager().reset();
        StopSignal stop = new StopSignal();
        Signals.raiseOnTermination(stop);
        Terminal terminal = new Terminal(
                new PrintStream(System.out, true, UTF_8),
                new PrintStream(System.err, true, UTF_8),
                Boolean.getBoolean("weir.terminal"));
        FatalFailures fatal = new FatalFailures(stop);
        Thread.setDefaultUncaughtExceptionHandler(fatal);
        int status = run(List.of(args), System.getenv(), terminal, stop);
        fatal.message().ifPresent(terminal.err()::println);
        System.exit(fatal.message().isPresent() ? FAILED : status);
    }

    /** Runs one command, and returns its exit status. */
    public static int run(List<String> words, Map<String, String> environment, Terminal terminal, StopSignal stop) {
        PrintStream err = terminal.err();
        try {
            dispatch(words, environment, terminal, stop);
            return 0;
        } catch (SettingsException e) {
            report(err, e.getMessage());
            return BAD_SETTINGS;
        } catch (AppException e) {
            report(
                    err,
                    new SettingsException(
                                    e.problems().stream().map(Problem::toString).toList())
                            .getMessage());
            return BAD_SETTINGS;
        } catch (CommandException e) {
            report(err, e.getMessage());
            return FAILED;
        } catch (EmbeddedException | StorageException | UncheckedIOException e) {
            report(err, e.getCause() == null ? e.getMessage() : Supervisor.describe(e));
            LoggerFactory.getLogger(Main.class).debug("The failure in full", e);
            return FAILED;
        } catch (RuntimeException | LinkageError e) {
            LoggerFactory.getLogger(Main.class).error("Weir has failed", e);
            return FAILED;
        }
    }

    private static void report(PrintStream err, @Nullable String failure) {
        if (LogFormat.current() == LogFormat.JSON) {
            LoggerFactory.getLogger(Main.class).error("{}", failure);
        } else {
            err.println(Secrets.hide(String.valueOf(failure)));
        }
    }

    private static void dispatch(
            List<String> words, Map<String, String> environment, Terminal terminal, StopSignal stop) {
        Syntax syntax = new Syntax(COMMANDS);
        PrintStream out = terminal.out();
        if (words.isEmpty() || HELP.contains(words.get(0))) {
            out.print(help(syntax, words));
        } else if (VERSION.contains(words.get(0))) {
            out.println(
                    "weir " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        } else if (words.contains("--help")
                || words.contains("-h")
                || (syntax.isGroup(words.get(0)) && (words.size() == 1 || HELP.contains(words.get(1))))) {
            out.print(help(syntax, words));
        } else {
            Syntax.Call call = syntax.call(words);
            call.command().run(syntax.parse(call.command(), call.arguments(), environment), terminal, stop);
        }
    }

    private static String help(Syntax syntax, List<String> words) {
        List<String> topic = words.stream().filter(word -> !HELP.contains(word)).toList();
        if (topic.isEmpty()) {
            return syntax.help();
        }
        return topic.size() == 1 && syntax.isGroup(topic.get(0))
                ? syntax.helpOfGroup(topic.get(0))
                : syntax.help(syntax.call(topic).command());
    }
}
