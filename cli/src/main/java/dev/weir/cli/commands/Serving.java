package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.client.AdminAddress;
import dev.weir.cli.instance.Instance;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.instance.Safeguards;
import dev.weir.cli.instance.Servers;
import dev.weir.cli.logs.LogFormat;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.AppSource;
import dev.weir.cli.settings.FeatureSettings;
import dev.weir.cli.settings.LogLevel;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What {@code run} and {@code demo} share: their apps, their ports and their data folder. */
record Serving(
        Roles roles,
        AppSettings apps,
        ServerSettings server,
        FeatureSettings features,
        StorageSettings storage,
        @Nullable DataFolder folder,
        Safeguards safeguards) {
    private static final Logger LOG = LoggerFactory.getLogger(Serving.class);

    private static final Duration GLANCE = Duration.ofMillis(100);

    @SafeVarargs
    static List<Option<?>> optionsWith(List<Option<?>>... own) {
        List<Option<?>> options = new ArrayList<>(List.of(AppSettings.APP, AppSource.ENVIRONMENT));
        for (List<Option<?>> group : own) {
            options.addAll(group);
        }
        options.addAll(List.of(SecretFile.OPTION, Safeguards.MIN_FREE_DISK));
        options.addAll(ServerSettings.OPTIONS);
        options.addAll(FeatureSettings.OPTIONS);
        options.add(LogLevel.OPTION);
        options.add(LogFormat.OPTION);
        return options;
    }

    /** Reads the rest of the settings, reports every problem, and takes the folder. */
    static Serving prepare(Given given, Roles roles, StorageSettings storage, Resources resources) {
        AppSettings apps = AppSettings.read(given);
        ServerSettings server = ServerSettings.read(given, roles.has(Roles.Role.API));
        FeatureSettings features = FeatureSettings.read(given);
        Optional<SecretFile> secrets = SecretFile.named(given);
        Optional<Long> floor = given.find(Safeguards.MIN_FREE_DISK);
        Optional<LogLevel> level = given.find(LogLevel.OPTION);
        given.find(LogFormat.OPTION).ifPresent(LogFormat::apply);
        given.check();
        level.ifPresent(LogLevel::apply);
        // The folder comes before the ports: of a second start with the same command, it is the real cause.
        Path data = storage.data();
        DataFolder folder = data == null ? null : resources.keep(DataFolder.open(data));
        server.checkAddresses(given, roles.has(Roles.Role.API));
        given.check();
        LOG.info("Starting");
        return new Serving(
                roles,
                apps,
                server,
                features,
                storage,
                folder,
                Safeguards.open(storage, folder, secrets, floor, resources));
    }

    Serving with(FeatureSettings others) {
        return new Serving(roles, apps, server, others, storage, folder, safeguards);
    }

    /** Empty if the signal comes first. It breaks off any wait for a server that does not answer. */
    Optional<Instance> start(NetworkSettings network, Resources resources, StopSignal stop) {
        Servers servers = Servers.start(storage, folder, roles, safeguards, resources);
        FutureTask<Instance> start =
                new FutureTask<>(() -> Instance.start(roles, servers, apps, network, server, features, resources));
        Thread starter = Threads.start("start", start);
        while (!Threads.join(starter, GLANCE)) {
            if (stop.isRaised()) {
                starter.interrupt();
            }
        }
        try {
            Instance instance = start.get();
            safeguards.arm();
            if (folder != null) {
                resources.keep(AdminAddress.publish(folder, instance.adminUrl()));
            }
            return Optional.of(instance);
        } catch (ExecutionException | InterruptedException e) {
            if (stop.isRaised()) {
                return Optional.empty();
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    static void waitFor(StopSignal stop) {
        stop.await();
        LOG.info("Stopping");
    }
}
