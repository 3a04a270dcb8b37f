package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.storage.jobs.Job;
import java.util.List;

/** {@code weir replay}. */
public final class ReplayCommand implements Command {
    private static final AppFilter APP = AppFilter.of("The app to rebuild. Repeatable. Default: every app.");

    @Override
    public String name() {
        return "replay";
    }

    @Override
    public String summary() {
        return "Rebuild an app's tables from the log, beside the live ones, and switch to them.";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(APP.option());
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<String> apps = APP.read(given, terminal);
        Session session = Session.open(given, terminal, stop);
        if (apps.isEmpty()) {
            apps = Session.items(session.client().get(session.client().url("/status")), "apps").stream()
                    .map(app -> app.text("name"))
                    .distinct()
                    .toList();
        }
        apps.forEach(
                app -> session.run(Job.Kind.REPLAY, MapValue.builder().put("app", app), "Replaying " + app, "entries"));
    }
}
