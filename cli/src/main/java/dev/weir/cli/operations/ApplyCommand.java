package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSource;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.jobs.Job;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code weir apply}. */
public final class ApplyCommand implements Command {
    private static final Option<Boolean> DRY_RUN =
            Option.flag("--dry-run", "Only say what would change, and how the stored records would fit.");

    @Override
    public String name() {
        return "apply";
    }

    @Override
    public String summary() {
        return "Add an app to the running Weir, or change one, while it keeps serving.";
    }

    @Override
    public String operands() {
        return "[DIR|NAME]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(AppSource.ENVIRONMENT, DRY_RUN);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        AppSource source = AppSource.operand(given);
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        boolean isDryRun = given.find(DRY_RUN).orElse(false);
        Session session = Session.open(given, terminal, stop);
        AppFiles app = check(session, source, environment);
        Bytes files = Catalog.encodeFiles(app.files());
        long id;
        try {
            id = session.upload(
                    Job.Kind.APPLY,
                    MapValue.builder().put("app", app.name()).put("dryRun", isDryRun),
                    new ByteArrayInputStream(files.toArray()),
                    files.length());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        session.finish(Job.Kind.APPLY, id, "Checking " + app.name(), "records");
    }

    /** Compiles the app here, where its problems can be given with paths that an editor can open. */
    private static AppFiles check(Session session, AppSource source, Optional<String> environment) {
        Path folder = source.folder();
        try {
            AppPlan plan = source.compile(environment);
            plan.warnings().forEach(warning -> print(session, folder, "warning", warning));
            return plan.files();
        } catch (AppException e) {
            e.problems().forEach(error -> print(session, folder, "error", error));
            Job.Ending ending = new Job.Ending(false, "The app is not valid, so nothing was changed.");
            session.print(Session.describe(ending).build(), "");
            throw new CommandException(ending.summary());
        }
    }

    private static void print(Session session, Path folder, String type, Problem problem) {
        session.print(
                MapValue.builder()
                        .put("type", type)
                        .put("file", problem.file())
                        .put("line", problem.line())
                        .put("message", problem.message())
                        .build(),
                new Problem(
                                folder.resolve(problem.file()).normalize().toString(),
                                problem.line(),
                                type + ": " + problem.message())
                        .toString());
    }
}
