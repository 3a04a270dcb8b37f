package dev.weir.bench.speed;

import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.Meter;
import dev.weir.bench.harness.PeakMemory;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.harness.Tracks;
import dev.weir.bench.library.Library;
import dev.weir.bench.library.OpenLog;
import dev.weir.bench.library.Viewers;
import dev.weir.bench.load.Latencies;
import dev.weir.bench.load.Sightings;
import dev.weir.bench.report.Row;
import dev.weir.bench.report.Scoreboard;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The rows that need much data. It is loaded once, a tenth first, and each figure is taken several times on that. Last, a
 * lab's stream is added to it at a steady rate.
 */
public record Serving(Path command, Lab lab, Corpus corpus, Scoreboard board, int runs) {
    private static final int COMMITS_PER_SECOND = 1000;

    /** The accounts' first look-ups, and the compiler's work on ingest, fall into this time. */
    private static final int WARM_UP_FRAMES = 30_000;

    private static final int DELAY_FRAMES = 7000;

    /** What one size of the library costs. */
    private record Cost(double microsPerRecord, List<Double> microsPerList, double liveHeap) {}

    public void run(int tracks) throws IOException, InterruptedException {
        int port = Ports.free(1).get(0);
        String relay = "http://127.0.0.1:" + port;
        Library library = new Library(tracks);
        try (ScratchFolder data = ScratchFolder.create();
                Viewers viewers = new Viewers(relay)) {
            Object[] options = {
                "--data", data.path(), "--backfill", "off", "--cursor", 0, "--app", "music", "--app", "blog"
            };
            OpenLog.fill(data.path(), library, 1);
            long tenth = library.records();
            Cost small;
            try (Subject weir = Subject.launch(command, relay, viewers.url(), options)) {
                small = costOf(weir, microsToIndex(weir) / tenth, new Reads(weir, library));
            }
            OpenLog.fill(data.path(), library, Library.STEPS - 1);
            try (Subject weir = Subject.launch(command, relay, viewers.url(), options);
                    PeakMemory memory = new PeakMemory(weir)) {
                double microsPerRecord = microsToIndex(weir) / (library.records() - tenth);
                Reads reads = new Reads(weir, library);
                compare(small, costOf(weir, microsPerRecord, reads));
                reads.warmUpOthers();
                besideIngest(weir, reads, port, alone(reads));
                Map<String, Tracks.Expected> all = new HashMap<>(library.tracks());
                all.putAll(corpus.tracks());
                Tracks.check(weir, all);
                board.add(Row.QUERY_MEMORY, memory.megabytes());
            }
        }
    }

    private static double microsToIndex(Subject weir) throws IOException, InterruptedException {
        weir.awaitAnswer();
        Meter meter = Meter.of(weir);
        weir.await(
                Duration.ofSeconds(1), () -> weir.status().required("caughtUp").booleanValue());
        return meter.micros();
    }

    private Cost costOf(Subject weir, double microsPerRecord, Reads reads) throws IOException, InterruptedException {
        List<Double> lists = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            lists.add(reads.microsPerList());
        }
        Cost cost = new Cost(microsPerRecord, lists, weir.footprint().liveHeapMegabytes());
        System.out.println("  " + cost);
        return cost;
    }

    private void compare(Cost small, Cost large) {
        board.add(Row.MORE_ROWS, large.microsPerRecord() / small.microsPerRecord());
        board.add(Row.HEAP_BY_ROWS, large.liveHeap() / small.liveHeap());
        for (int run = 0; run < runs; run++) {
            board.add(
                    Row.MORE_ROWS_LISTED,
                    large.microsPerList().get(run) / small.microsPerList().get(run));
        }
    }

    /** The p99 of the two loads that are run again beside ingest. */
    private record Alone(double lists, double mix) {}

    private Alone alone(Reads reads) throws IOException, InterruptedException {
        List<Double> lists = new ArrayList<>();
        List<Double> mixes = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            board.add(Row.LIST_RATE, reads.mostLists());
            lists.add(told("lists", reads.lists()));
            board.add(Row.LIST_TIME, lists.get(run));
            board.add(Row.OTHER_TIME, reads.slowestOther());
            board.add(Row.QUIET_SEARCH_TIME, reads.slowestQuietSearch());
            board.add(Row.SEARCH_TIME, reads.slowestSearch());
            mixes.add(told("mix", reads.mix()));
        }
        return new Alone(Scoreboard.median(lists), Scoreboard.median(mixes));
    }

    private void besideIngest(Subject weir, Reads reads, int port, Alone alone)
            throws IOException, InterruptedException {
        List<Corpus.Arrival> arrivals = corpus.arrivals();
        try (Lab.Server relay = lab.serve(corpus, port, "--rate", COMMITS_PER_SECOND)) {
            long began = startOfStream(weir, relay);
            for (int run = 0; run < runs; run++) {
                int from = WARM_UP_FRAMES + run * DELAY_FRAMES;
                List<Sightings.Awaited> tracks = arrivals.stream()
                        .filter(track -> track.frame() >= from && track.frame() < from + DELAY_FRAMES)
                        .map(track -> new Sightings.Awaited(
                                track.uri(), began + track.frame() * 1_000_000_000L / COMMITS_PER_SECOND))
                        .toList();
                board.add(Row.DELAY, told("delay", new Sightings(weir).of(tracks)));
            }
            for (int run = 0; run < runs; run++) {
                board.add(Row.LIST_BESIDE_INGEST, told("lists", reads.lists()) / alone.lists());
                board.add(Row.MIX_BESIDE_INGEST, told("mix", reads.mix()) / alone.mix());
            }
            weir.awaitCaughtUp(corpus.lastSeq());
            EndState.require(
                    "verified commits",
                    weir.status().requiredAt("/ingest/verifiedCommits").longValue(),
                    corpus.withBlog().trackedCommits());
            EndState.require("getRepo calls", relay.statistic("getRepoCalls"), 0L);
        }
    }

    /** The lab keeps to a timetable that starts with the connection. It is never ahead of that, so the earliest guess is best. */
    private static long startOfStream(Subject weir, Lab.Server relay) throws IOException, InterruptedException {
        weir.awaitConnection(relay);
        long earliest = System.nanoTime();
        for (long sent = 0; sent < WARM_UP_FRAMES - COMMITS_PER_SECOND; Thread.sleep(100)) {
            sent = relay.statistic("framesSent");
            earliest += Math.min(0, System.nanoTime() - sent * 1_000_000_000L / COMMITS_PER_SECOND - earliest);
        }
        return earliest;
    }

    private static double told(String what, Latencies times) {
        System.out.println("  " + what + ": " + times);
        return times.p99();
    }
}
