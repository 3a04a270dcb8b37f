package dev.weir.bench;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** The command behind {@code bench/run}. */
@CommandLine.Command(
        name = "bench/run",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        sortOptions = false,
        description =
                "Measures ingest beside Bluesky's own consumer, and the demo's start and size. Fails if a result is wrong or a goal is missed.")
public final class Bench implements Callable<Integer> {
    private static final int BASELINE_COMMITS = 5000;
    private static final double LEAST_RATIO = 15;
    private static final double MOST_START_SECONDS = 15;
    private static final double MOST_IDLE_MEGABYTES = 700;

    private final Path root = Path.of(System.getProperty("weir.root", "."));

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
            description = "The size of Weir's corpus. The goal is set for the default.")
    private int commits = 100_000;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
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
        Corpus corpus = lab.corpus(commits);
        Corpus shorter = lab.corpus(Math.min(commits, BASELINE_COMMITS));
        Path weir = root.resolve("weir");
        Child.run(weir, "--version"); // builds it, outside the timing

        double baseline = lab.baseline(shorter);
        report("baseline   %,8.0f commits/s on %,d commits", baseline, shorter.commits());
        IngestBench.Result ingest = new IngestBench(weir, lab, corpus).run();
        double rate = corpus.commits() / ingest.seconds();
        report("weir       %,8.0f commits/s on %,d commits, in %.1f s", rate, corpus.commits(), ingest.seconds());
        report(
                "           %,d tracked commits verified, %,d records exact, no getRepo",
                ingest.verified(), ingest.records());
        boolean passed = judge(
                rate / baseline >= LEAST_RATIO,
                "ratio      %8.1f times the baseline (at least %.0f)",
                rate / baseline,
                LEAST_RATIO);

        DemoBench.Result demo = DemoBench.run(weir);
        passed &= judge(
                demo.startSeconds() < MOST_START_SECONDS,
                "demo start %8.1f s to the first tracks (under %.0f)",
                demo.startSeconds(),
                MOST_START_SECONDS);
        passed &= judge(
                demo.idleMegabytes() < MOST_IDLE_MEGABYTES,
                "demo idle  %8.0f MB PSS, all processes (under %.0f)",
                demo.idleMegabytes(),
                MOST_IDLE_MEGABYTES);
        return passed ? 0 : 1;
    }

    private static boolean judge(boolean isMet, String format, Object... values) {
        report(format + (isMet ? "  ok" : "  MISSED"), values);
        return isMet;
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency of its own
    private static void report(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
