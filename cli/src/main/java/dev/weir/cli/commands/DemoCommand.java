package dev.weir.cli.commands;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.instance.Instance;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.FeatureSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.service.Service;
import dev.weir.sandbox.demo.Demo;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.world.AppView;
import dev.weir.stratos.service.Access;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** {@code weir demo}. */
public final class DemoCommand implements Command {
    public static final String FOLDER = "sandbox";
    private static final double DEFAULT_RATE = 5;
    private static final int MEMBERS_SHOWN = 3;
    private static final int MAX_RATE = 100_000;
    private static final int MAX_UPLOAD_MIB = 100;
    private static final Option<Double> RATE = Option.single(
            "--rate",
            "N",
            text -> Parsers.decimal(text, MAX_RATE),
            "Commits a second that the network makes; 0 to keep it still. Default: 5.");
    private static final Option<Boolean> FAULTS =
            Option.flag("--faults", "Mix in forged, damaged, lost and repeated commits, and invalid records.");
    private static final Option<Boolean> NO_BROWSER =
            Option.flag("--no-browser", "Do not open the home page, as the demo does from a desktop's terminal.");

    private static final Option<String> TRUSTED_CLIENT = new Option<>(
            "--trusted-client",
            Option.Kind.REPEATABLE,
            "ID",
            DemoCommand::clientId,
            "An OAuth client that the sandbox shows by name and logo, and whose consent it remembers. Default: none.");
    private static final Option<Boolean> SKIP_CONSENT = Option.flag(
            "--skip-consent-on-signup",
            "Let a trusted client whose metadata asks for it skip the consent page after a sign-up.");
    private static final Option<Integer> MAX_UPLOAD_SIZE = Option.single(
            "--max-upload-size",
            "SIZE",
            DemoCommand::uploadSize,
            "The largest file that the sandbox takes. Default: 5MiB, as with Bluesky's PDS.");

    private static String clientId(String text) {
        if (!text.matches("https?://\\S+")) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not a client_id, which is a URL");
        }
        return text;
    }

    /** The sandbox holds a file in memory while it arrives. */
    private static int uploadSize(String text) {
        long bytes = Parsers.size(text, 1L << 30);
        if (bytes > MAX_UPLOAD_MIB << 20) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is more than " + MAX_UPLOAD_MIB + "MiB");
        }
        return (int) bytes;
    }

    @Override
    public String name() {
        return "demo";
    }

    @Override
    public String summary() {
        return "Run against a made-up network on this machine, which signs real commits and keeps writing.";
    }

    @Override
    public List<Option<?>> options() {
        return Serving.optionsWith(
                List.of(RATE, FAULTS, TRUSTED_CLIENT, SKIP_CONSENT, MAX_UPLOAD_SIZE, NO_BROWSER),
                StorageSettings.EMBEDDED_OPTIONS);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        double rate = given.find(RATE).orElse(DEFAULT_RATE);
        boolean withFaults = given.find(FAULTS).orElse(false);
        boolean opensTab = !given.find(NO_BROWSER).orElse(false) && terminal.isInteractive();
        SandboxSettings settings = new SandboxSettings(
                Set.copyOf(given.all(TRUSTED_CLIENT)),
                given.find(SKIP_CONSENT).orElse(false),
                given.find(MAX_UPLOAD_SIZE).orElse(SandboxSettings.USUAL.maxUploadBytes()));
        try (Resources resources = new Resources()) {
            Serving serving = Serving.prepare(given, Roles.ALL, StorageSettings.readForDemo(given), resources);
            Demo demo = resources.keep(
                    open(requireNonNull(serving.folder()), serving.apps().plans(), settings));
            NetworkSettings network = NetworkSettings.ofSandbox(demo.url(), demo.labeler());
            Access stratos = new Access(demo.stratos().did(), demo.stratos().secret(), Access.Carrier.BEARER);
            Instance instance = serving.with(serving.features()
                            .with(stratos)
                            .with(new FeatureSettings.DemoFacts(demo.tour(), demo::describe)))
                    .start(network, resources, stop)
                    .orElse(null);
            if (instance != null) {
                Service weir = instance.probe().service();
                demo.introduce(
                        new AppView(weir.did(), Service.ID, weir.url(), requireNonNull(instance.apiUrl())),
                        instance::apps);
            }
            long history = demo.network().lastSeq();
            if (instance != null && instance.await(status -> status.cursor() >= history && status.caughtUp(), stop)) {
                demo.keepWriting(
                        rate,
                        withFaults,
                        requireNonNull(instance.probe().ingest().own()).metrics()::savedCursor);
                Links links = new Links(requireNonNull(instance.apiUrl()));
                Welcome welcome = new Welcome(instance, serving.folder())
                        .with("Tour", links.absolute(links.page(demo.tour())))
                        .with("Network", demo.url() + " (made up)");
                if (instance.apps().stream()
                        .flatMap(app -> app.tables().stream())
                        .anyMatch(Table::hasStubs)) {
                    welcome.with("Stratos", stratos + " (a stand-in)").with("Members", membersOf(demo));
                }
                welcome.with("Sign in", signInOf(demo)).print(terminal.out());
                if (opensTab) {
                    Desktop.open(instance.apiUrl() + "/");
                }
            }
            Serving.waitFor(stop);
        }
    }

    private static String signInOf(Demo demo) {
        Account first = demo.network().accounts().get(0);
        return "as %s (password %s), or any other account listed at %s/"
                .formatted(first.handle(), first.credentials().password(), demo.url());
    }

    /** The first few, each with the boundaries that it can read. */
    private static String membersOf(Demo demo) {
        return demo.stratos().members().entrySet().stream()
                .limit(MEMBERS_SHOWN)
                .map(member -> "%s (%s)"
                        .formatted(
                                demo.network()
                                        .find(member.getKey())
                                        .orElseThrow()
                                        .handle(),
                                String.join(", ", member.getValue())))
                .collect(Collectors.joining(", "));
    }

    private static Demo open(DataFolder folder, List<AppPlan> apps, SandboxSettings settings) {
        Path root = folder.root();
        if (!Files.exists(root.resolve(FOLDER))
                && (Files.exists(root.resolve("kafka")) || Files.exists(root.resolve("postgres")))) {
            throw new SettingsException(
                    List.of(
                            "--data: " + root
                                    + " holds the data of weir run, to which the demo would add made-up records. Name another folder."));
        }
        try {
            return new Demo(folder.privateFolder(FOLDER), apps, settings);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot open the demo's network", e);
        }
    }
}
