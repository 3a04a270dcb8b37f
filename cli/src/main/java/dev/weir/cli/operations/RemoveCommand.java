package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.storage.jobs.Job;
import java.util.List;

/** {@code weir remove}. */
public final class RemoveCommand implements Command {
    @Override
    public String name() {
        return "remove";
    }

    @Override
    public String summary() {
        return "Stop serving an app, and drop its tables. Its records stay in the log.";
    }

    @Override
    public String operands() {
        return "APP";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<String> apps = given.operands(RemoveCommand::appName, 1, 1);
        Session.open(given, terminal, stop)
                .run(Job.Kind.REMOVE, MapValue.builder().put("app", apps.get(0)), "Removing " + apps.get(0), "tables");
    }

    /** An empty word, as from an unset variable, must not mean the app in the current folder. */
    private static String appName(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("Name the app to remove.");
        }
        return AppFiles.nameOf(Parsers.path(text));
    }
}
