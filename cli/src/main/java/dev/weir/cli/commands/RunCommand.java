package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.instance.Instance;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import java.nio.file.Files;
import java.util.List;

/** {@code weir run}. */
public final class RunCommand implements Command {

    @Override
    public String name() {
        return "run";
    }

    @Override
    public String summary() {
        return "Index a relay's firehose, and serve the apps' queries.";
    }

    @Override
    public List<Option<?>> options() {
        return Serving.optionsWith(NetworkSettings.OPTIONS, StorageSettings.OPTIONS, Roles.OPTIONS);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        NetworkSettings network = NetworkSettings.read(given);
        try (Resources resources = new Resources()) {
            Serving serving = Serving.prepare(given, Roles.read(given), StorageSettings.read(given), resources);

            DataFolder folder = serving.folder();
            if (folder != null && Files.exists(folder.root().resolve(DemoCommand.FOLDER))) {
                throw new SettingsException(List.of("--data: " + folder.root()
                        + " holds the demo's made-up records, which would be served as real. Name another folder."));
            }
            Instance instance = serving.start(network, resources, stop).orElse(null);
            if (instance != null && instance.await(status -> true, stop)) {
                Welcome welcome = new Welcome(instance, serving.folder());
                if (!serving.roles().areAll()) {
                    welcome.with("Roles", String.join(", ", serving.roles().labels()));
                }
                if (serving.roles().has(Roles.Role.INGEST)) {
                    welcome.with("Relay", network.ingest().relay());
                }
                welcome.print(terminal.out());
            }
            Serving.waitFor(stop);
        }
    }
}
