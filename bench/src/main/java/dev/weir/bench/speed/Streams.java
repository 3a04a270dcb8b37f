package dev.weir.bench.speed;

import dev.weir.bench.harness.Background;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.Meter;
import dev.weir.bench.harness.PeakMemory;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.report.Row;
import dev.weir.bench.report.Scoreboard;
import java.io.IOException;
import java.nio.file.Path;

/** Times a cold Weir on a new folder as it reads a lab's stream. Every run must end exact, and verified whole. */
public record Streams(Path command, Lab lab, Scoreboard board) {
    /** The baseline is so slow on the app mix that it gets a shorter stream of it. */
    private static final int BASELINE_COMMITS = 5000;

    private static final int NETWORK_ACCOUNTS = 3000;

    /** The cost is the processor time of Weir and its servers. */
    private record Run(
            double startSeconds, double rate, double microsPerCommit, double peakMegabytes, double liveHeapMegabytes) {}

    public void appMix(int commits) throws IOException, InterruptedException {
        double baseline = lab.baseline(lab.stream(Math.min(commits, BASELINE_COMMITS), false));
        Run run = run(lab.stream(commits, false));
        board.add(Row.APP_BASELINE, baseline);
        board.add(Row.APP_RATE, run.rate());
        board.add(Row.APP_RATIO, run.rate() / baseline);
        board.add(Row.STREAM_MEMORY, run.peakMegabytes());
        board.add(Row.START, run.startSeconds());
    }

    public void networkMix(int commits) throws IOException, InterruptedException {
        Corpus corpus = lab.network(commits, NETWORK_ACCOUNTS);
        double baseline = lab.baseline(corpus);
        double rate = run(corpus).rate();
        board.add(Row.NETWORK_BASELINE, baseline);
        board.add(Row.NETWORK_RATE, rate);
        board.add(Row.NETWORK_RATIO, rate / baseline);
    }

    public void tenTimes(int commits) throws IOException, InterruptedException {
        Run few = run(lab.stream(commits / 10, false));
        Run many = run(lab.stream(commits, false));
        board.add(Row.MORE_COMMITS, many.microsPerCommit() / few.microsPerCommit());
        board.add(Row.HEAP_BY_COMMITS, many.liveHeapMegabytes() / few.liveHeapMegabytes());
    }

    /** The network mix, for an app that has nothing in it. */
    public void unwanted(int commits, Path app) throws IOException, InterruptedException {
        Corpus corpus = lab.network(commits, NETWORK_ACCOUNTS);
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus, 0);
                Subject weir = Subject.launch(
                        command, relay, "--data", data.path(), "--backfill", "off", "--cursor", 0, "--app", app)) {
            double seconds = weir.timeCatchingUp(relay, corpus.lastSeq());
            EndState.require(
                    "frames", weir.status().requiredAt("/ingest/frames").longValue(), corpus.frames());
            EndState.require("DID look-ups", relay.statistic("didLookups"), 0L);
            board.add(Row.UNWANTED, corpus.frames() / seconds);
        }
    }

    private Run run(Corpus corpus) throws IOException, InterruptedException {
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus, 0)) {
            long launched = System.nanoTime();
            try (Subject weir = Subject.launch(
                            command,
                            relay,
                            "--data",
                            data.path(),
                            "--backfill",
                            "off",
                            "--cursor",
                            0,
                            "--app",
                            "music",
                            "--app",
                            "blog");
                    PeakMemory memory = new PeakMemory(weir)) {
                Background<Long> answered = Background.start(() -> {
                    weir.awaitAnswer();
                    return System.nanoTime();
                });
                long connected = weir.awaitConnection(relay);
                Meter meter = Meter.of(weir);
                weir.awaitCaughtUp(corpus.lastSeq());
                Run run = new Run(
                        (answered.get() - launched) / 1e9,
                        corpus.commits() * 1e9 / (System.nanoTime() - connected),
                        meter.micros() / corpus.commits(),
                        memory.megabytes(),
                        weir.footprint().liveHeapMegabytes());
                new EndState(weir, corpus.withBlog()).checkStream(relay);
                return run;
            }
        }
    }
}
