package dev.weir.bench;

import static java.util.Objects.requireNonNullElse;

import dev.weir.bench.faults.Chaos;
import dev.weir.bench.faults.Cluster;
import dev.weir.bench.faults.Outages;
import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.micro.Micro;
import dev.weir.bench.report.Report;
import dev.weir.bench.report.Scoreboard;
import dev.weir.bench.soak.Soak;
import dev.weir.bench.speed.Bystanders;
import dev.weir.bench.speed.Capacity;
import dev.weir.bench.speed.DemoBench;
import dev.weir.bench.speed.HistoryBench;
import dev.weir.bench.speed.Serving;
import dev.weir.bench.speed.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** The command behind {@code bench/run}. */
@CommandLine.Command(
        name = "bench/run",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        sortOptions = false,
        description = "Measures Weir from outside. Fails if a result is wrong or a goal is missed.")
public final class Bench implements Callable<Integer> {

    private static final int MICRO_COMMITS = 5000;
    private static final int OUTAGE_COMMITS = 6000;
    private static final int HISTORY_REPOS = 50;
    private static final int COMMITS_PER_KILL = 1200;
    private static final int FEWEST_CHAOS_COMMITS = 12_000;

    private enum Part {
        INGEST,
        NETWORK,
        UNWANTED,
        HISTORY,
        SERVING,
        BYSTANDERS,
        SCALE,
        MICRO,
        SOAK,
        DEMO,
        CHAOS,
        OUTAGES,
        CLUSTER,
        CAPACITY
    }

    private final Path root = Path.of(System.getProperty("weir.root", "."));
    private final Path weir = root.resolve("weir");
    private final Report report = new Report();
    private final Scoreboard board = new Scoreboard();

    @CommandLine.Parameters(
            paramLabel = "PART",
            description =
                    "The table's are ingest, network, unwanted, history, serving, bystanders and scale. The others are micro, soak, demo, chaos, outages, cluster and capacity.")
    private List<Part> parts = List.copyOf(EnumSet.range(Part.INGEST, Part.SCALE));

    @CommandLine.Option(
            names = "--runs",
            paramLabel = "N",
            description = "How often each figure of the table is taken.")
    private int runs = 3;

    @CommandLine.Option(names = "--out", paramLabel = "DIR", description = "Where the table and its chart are written.")
    private Path out = root.resolve("target/bench");

    @CommandLine.Option(names = "--lab", paramLabel = "FILE", description = "The lab command of firehose-lab.")
    private Path labCommand = root.resolve("../shared/firehose-lab/lab").normalize();

    @CommandLine.Option(
            names = "--corpora",
            paramLabel = "DIR",
            description = "Where generated corpora are kept between runs.")
    private Path corpora = Path.of(
            requireNonNullElse(System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache"),
            "weir",
            "corpora");

    @CommandLine.Option(
            names = "--commits",
            paramLabel = "N",
            description =
                    "The size of the app mix, of which all other sizes are multiples. The goals are set for the default.")
    private int commits = 100_000;

    @CommandLine.Option(names = "--minutes", paramLabel = "N", description = "How long the soak lasts.")
    private int minutes = 30;

    @CommandLine.Option(names = "--kills", paramLabel = "N", description = "How often chaos kills a process.")
    private int kills = 50;

    @CommandLine.Option(names = "--seed", paramLabel = "N", description = "Chooses chaos's victims and moments.")
    private long seed = 1;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println("FAILED: " + failure.getMessage());
                    return 1;
                })
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!Files.isExecutable(labCommand)) {
            throw new IOException(labCommand + " is missing. Name the lab command of firehose-lab with --lab.");
        }
        Lab lab = new Lab(labCommand, corpora);
        Child.run(weir, "--version"); // builds it, outside the timing
        for (Part part : parts) {
            for (int run = 0; run < (part.compareTo(Part.SCALE) <= 0 && part != Part.SERVING ? runs : 1); run++) {
                run(part, lab);
            }
        }
        if (!board.isEmpty()) {
            System.out.println("\n" + board.writeTo(out) + "\nThis table and its chart are in " + out);
        }
        return report.hasMissed() || board.hasMissed() ? 1 : 0;
    }

    private void run(Part part, Lab lab) throws IOException, InterruptedException {
        Streams streams = new Streams(weir, lab, board);
        switch (part) {
            case INGEST -> streams.appMix(commits);
            case NETWORK -> streams.networkMix(2 * commits);
            case UNWANTED -> streams.unwanted(2 * commits, root.resolve("examples/anproto"));
            case HISTORY -> new HistoryBench(weir, lab, lab.corpus(commits, HISTORY_REPOS, false)).run(board);
            case SERVING -> new Serving(weir, lab, lab.stream(commits, false), board, runs).run(commits);
            case BYSTANDERS -> Bystanders.run(weir, board, commits);
            case SCALE -> streams.tenTimes(4 * commits);
            case MICRO -> Micro.run(lab.stream(MICRO_COMMITS, false));
            case SOAK -> new Soak(weir, Duration.ofMinutes(minutes)).run(report);
            case DEMO -> DemoBench.run(weir, report);
            case CHAOS ->
                new Chaos(
                                weir,
                                lab,
                                lab.stream(Math.max(FEWEST_CHAOS_COMMITS, kills * COMMITS_PER_KILL), true),
                                new Random(seed))
                        .run(kills, report);
            case OUTAGES -> new Outages(root, lab, lab.stream(OUTAGE_COMMITS, true)).run(report);
            case CLUSTER -> new Cluster(weir, lab, lab.stream(FEWEST_CHAOS_COMMITS, true)).run(report);
            case CAPACITY -> new Capacity(weir, lab, lab.stream(commits, false)).run(report);
        }
    }
}
