package dev.weir.bench;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    private static final int BASELINE_COMMITS = 5000;
    private static final int OUTAGE_COMMITS = 6000;
    private static final int HISTORY_REPOS = 50;
    private static final int COMMITS_PER_KILL = 1200;
    private static final int FEWEST_CHAOS_COMMITS = 12_000;

    private enum Part {
        INGEST,
        HISTORY,
        DEMO,
        CHAOS,
        OUTAGES,
        CLUSTER,
        CAPACITY
    }

    private final Path root = Path.of(System.getProperty("weir.root", "."));
    private final Path weir = root.resolve("weir");
    private final Report report = new Report();

    @CommandLine.Parameters(
            paramLabel = "PART",
            description = "Any of ingest, history, demo, chaos, outages, cluster and capacity.")
    private List<Part> parts = List.of(Part.INGEST, Part.HISTORY, Part.DEMO);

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
            description = "The size of the corpora for ingest and history. The goals are set for the default.")
    private int commits = 100_000;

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
            switch (part) {
                case INGEST ->
                    new IngestBench(
                                    weir,
                                    lab,
                                    lab.stream(commits, false),
                                    lab.stream(Math.min(commits, BASELINE_COMMITS), false))
                            .run(report);
                case OUTAGES -> new Outages(root, lab, lab.stream(OUTAGE_COMMITS, true)).run(report);
                case HISTORY -> new HistoryBench(weir, lab, lab.corpus(commits, HISTORY_REPOS, false)).run(report);
                case CLUSTER -> new Cluster(weir, lab, lab.stream(FEWEST_CHAOS_COMMITS, true)).run(report);
                case CAPACITY -> new Capacity(weir, lab, lab.stream(commits, false)).run(report);
                case DEMO -> DemoBench.run(weir, report);
                case CHAOS ->
                    new Chaos(
                                    weir,
                                    lab,
                                    lab.stream(Math.max(FEWEST_CHAOS_COMMITS, kills * COMMITS_PER_KILL), true),
                                    new Random(seed))
                            .run(kills, report);
            }
        }
        return report.hasMissed() ? 1 : 0;
    }
}
