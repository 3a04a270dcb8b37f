package dev.weir.cli.recovery;

import dev.weir.admin.recovery.LogRebuild;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.storage.postgres.Database;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** {@code weir rebuild-log}. */
public final class RebuildLogCommand implements Command {
    @Override
    public String name() {
        return "rebuild-log";
    }

    @Override
    public String summary() {
        return "Write a new log from the database, when Kafka's topic is lost. Weir must be stopped.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(IdleServers.OPTIONS.stream(), Stream.of(Session.JSON))
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        StorageSettings storage = StorageSettings.read(given);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        LogRebuild.Result result;
        try (Resources resources = new Resources();
                Progress progress = new Progress(terminal, "Rebuilding the log", "entries", stop)) {
            IdleServers servers = IdleServers.existing(storage, resources);
            Database database =
                    resources.keep(Database.forWriting(servers.postgres(), storage.prefix(), "rebuild-log", 1));
            result = LogRebuild.run(servers.kafka(), database, entries -> progress.see(entries, 0));
        }
        terminal.print(
                isJson,
                MapValue.builder()
                        .put("accounts", result.accounts())
                        .put("records", result.records())
                        .put("missing", result.missing())
                        .put("marked", result.marked())
                        .put("cursor", result.cursor())
                        .build(),
                String.format(
                        Locale.ROOT,
                        """
                        Rebuilt the log. Accounts: %,d. Records: %,d, each with its indexedAt. The cursor is still %d.
                        Records that no table held: %,d. Accounts that will be fetched again: %,d.
                        Start Weir as usual. It serves the old tables until it has built new ones, and audits every account.""",
                        result.accounts(),
                        result.records(),
                        result.cursor(),
                        result.missing(),
                        result.marked()));
    }
}
