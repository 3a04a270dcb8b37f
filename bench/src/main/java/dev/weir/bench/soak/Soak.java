package dev.weir.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Footprint;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.harness.Tracks;
import dev.weir.bench.load.Call;
import dev.weir.bench.load.OpenLoop;
import dev.weir.bench.report.Report;
import dev.weir.bench.report.Scoreboard;
import dev.weir.embedded.process.Ports;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A Weir that follows the demo's network, faults and all, while it is read, subscribed to, and cut off from its relay. The
 * demo is another process, since its made-up repositories grow in memory.
 */
public record Soak(Path command, Duration length) {
    private static final int COMMITS_PER_SECOND = 15;
    private static final int SOUND_COMMITS_PER_SECOND = 50;
    private static final Duration SOUND_TIME = Duration.ofSeconds(45);
    private static final int READS_PER_SECOND = 20;
    private static final int LISTENERS = 12;
    private static final int SAMPLES = 30;
    private static final double MOST_GROWTH = 1.2;
    private static final List<String> LISTS = List.of(
            "music.getLatestTracks",
            "music.getMostLiked",
            "music.getActivity",
            "blog.getLatestWriting",
            "blog.getLatestPosts");

    private record Sample(double heap, double threads, double files) {}

    public void run(Report report) throws IOException, InterruptedException {
        int demoAdmin = Ports.free(1).get(0);
        try (ScratchFolder demoData = ScratchFolder.create();
                ScratchFolder data = ScratchFolder.create();
                Child demo = demo(demoData, demoAdmin, "--rate", COMMITS_PER_SECOND, "--faults")) {
            String network = demo.awaitMatch("Network +(\\S+)");
            try (Cutter relay = new Cutter(URI.create(network).getPort());
                    Subject weir = Subject.launch(
                            command, relay.url(), network, "--data", data.path(), "--app", "music", "--app", "blog")) {
                weir.awaitAnswer();
                List<Listener> listeners = IntStream.range(0, LISTENERS)
                        .mapToObj(i -> new Listener(
                                weir.api(),
                                "dev.weir." + LISTS.get(i % LISTS.size()) + "?limit=" + (5 + i),
                                10 + 10 * i))
                        .toList();
                List<Sample> samples = soak(weir, relay);
                demo.close();
                // A lost commit shows only with its account's next, so each account must make a sound one.
                try (Child sound = demo(demoData, demoAdmin, "--rate", SOUND_COMMITS_PER_SECOND)) {
                    sound.awaitMatch("Network +(\\S+)");
                    Thread.sleep(SOUND_TIME.toMillis());
                }
                try (Child still = demo(demoData, demoAdmin, "--rate", 0)) {
                    EndState.require("the network's address", still.awaitMatch("Network +(\\S+)"), network);
                    checkEnd(weir, "http://127.0.0.1:" + demoAdmin, listeners, report);
                }
                judge(report, samples);
            }
        }
    }

    private Child demo(ScratchFolder data, int adminPort, Object... traffic) throws IOException {
        return Child.start(Stream.concat(
                        Stream.of(
                                command,
                                "demo",
                                "--data",
                                data.path(),
                                "--port",
                                0,
                                "--admin-port",
                                adminPort,
                                "--log-level",
                                "error"),
                        Stream.of(traffic))
                .toArray());
    }

    /** Each round of reads has new connections. */
    private List<Sample> soak(Subject weir, Cutter relay) throws IOException, InterruptedException {
        Random random = new Random(4);
        List<Sample> samples = new ArrayList<>();
        while (samples.size() < SAMPLES) {
            for (int half = 0; half < 2; half++) {
                new OpenLoop(weir)
                        .run(
                                () -> new Call(
                                        new Nsid("dev.weir." + LISTS.get(random.nextInt(LISTS.size()))),
                                        "limit=" + (1 + random.nextInt(50)),
                                        null),
                                READS_PER_SECOND,
                                length.dividedBy(2L * SAMPLES));
                relay.cut();
            }
            Footprint now = weir.footprint();
            samples.add(new Sample(now.liveHeapMegabytes(), now.threads(), now.openFiles()));
            System.out.println("  " + samples.get(samples.size() - 1));
        }
        return samples;
    }

    /**
     * Nothing is repaired here. The audit holds the log against the repositories, the demo's own Weir has had none of the
     * cuts, and a replay counts afresh.
     */
    private void checkEnd(Subject weir, String demoAdmin, List<Listener> listeners, Report report)
            throws IOException, InterruptedException {
        weir.awaitCaughtUp(Http.get(demoAdmin + "/status").required("cursor").longValue());
        String audit = Child.run(command, "audit", "--all", "--admin", weir.admin());
        System.out.println("  " + audit);
        EndState.require("whether the audit finds all alike", audit.contains("Different: 0. Not checked: 0."), true);
        Set<String> served = recordsOf(weir.admin());
        EndState.require("whether the records are the demo's", served.equals(recordsOf(demoAdmin)), true);
        int visits = 0;
        for (Listener listener : listeners) {
            for (int tries = 0; !listener.isCurrent(); tries++) {
                EndState.require("a subscriber's copy after ten seconds", tries < 100 ? "current" : "stale", "current");
                Thread.sleep(100);
            }
            visits += listener.leave();
        }
        Map<String, Tracks.Expected> counted = Tracks.shown(weir).tracks();
        Child.run(command, "replay", "--app", "music", "--admin", weir.admin());
        Tracks.check(weir, counted);
        report.figure(
                "soak",
                served.size(),
                "records exact, after " + weir.status().requiredAt("/ingest/verifiedCommits") + " commits, "
                        + 2 * SAMPLES + " cuts of the relay and " + visits + " subscriptions");
    }

    private static Set<String> recordsOf(String admin) throws IOException, InterruptedException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(Http.open(admin + "/records"), UTF_8))) {
            return lines.lines()
                    .filter(line -> !line.contains("/zone.stratos."))
                    .collect(toSet());
        }
    }

    /** Holds the last sixth of the run against the third. Until then, the rows that are kept for reuse fill their share. */
    private static void judge(Report report, List<Sample> samples) {
        int sixth = samples.size() / 6;
        Map<String, Function<Sample, Double>> gauges = new TreeMap<>(
                Map.of("MB of live heap", Sample::heap, "threads", Sample::threads, "open files", Sample::files));
        gauges.forEach((name, gauge) -> {
            double early = Scoreboard.median(
                    samples.subList(2 * sixth, 3 * sixth).stream().map(gauge).toList());
            double late = Scoreboard.median(samples.subList(5 * sixth, samples.size()).stream()
                    .map(gauge)
                    .toList());
            report.under(
                    (int) Math.ceil(early * MOST_GROWTH),
                    "soak",
                    late,
                    name + " at the end, and " + Math.round(early) + " early on");
        });
    }
}
