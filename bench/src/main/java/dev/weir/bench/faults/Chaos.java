package dev.weir.bench.faults;

import dev.weir.bench.harness.Broker;
import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.report.Report;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Sends {@code kill -9} to Weir, to PostgreSQL, to a separate broker, and to Weir and the broker together, while a stream with faults, backfills and replays run. */
public final class Chaos {
    private static final int FRAMES_PER_SECOND = 200;
    private static final int LONGEST_CALM_MILLIS = 2000;
    private static final int KILLS_PER_REPLAY = 8;
    private static final Duration POLL = Duration.ofMillis(100);

    private enum Victim {
        WEIR,
        POSTGRES,
        BROKER,
        /** Weir and its broker at once, as when the broker is embedded. */
        BOTH
    }

    private final Path command;
    private final Lab lab;
    private final Corpus corpus;
    private final Random random;

    public Chaos(Path command, Lab lab, Corpus corpus, Random random) {
        this.command = command;
        this.lab = lab;
        this.corpus = corpus;
        this.random = random;
    }

    public void run(int kills, Report report) throws IOException, InterruptedException {
        List<Integer> ports = Ports.free(2);
        try (ScratchFolder data = ScratchFolder.create();
                EmbeddedPostgres postgres =
                        EmbeddedPostgres.start(Files.createDirectory(data.path().resolve("postgres")), null);
                Respawning<Child> broker = new Respawning<>(
                        () -> Broker.launch(Files.createDirectories(data.path().resolve("kafka")), ports.get(0)));
                Lab.Server relay = lab.serve(corpus, ports.get(1), "--rate", FRAMES_PER_SECOND);
                Respawning<Subject> weir = new Respawning<>(() -> Subject.launch(
                        command,
                        relay,
                        "--kafka",
                        "127.0.0.1:" + ports.get(0),
                        "--postgres",
                        postgres.url(),
                        "--backfill",
                        "off",
                        "--cursor",
                        0))) {
            weir.current.awaitIndexing(corpus.lastSeq());
            Map<Victim, List<Double>> recoveries = new EnumMap<>(Victim.class);
            for (int kill = 1; kill <= kills; kill++) {
                addJobs(weir.current, kill);
                Thread.sleep(random.nextInt(LONGEST_CALM_MILLIS));
                Victim victim = Victim.values()[random.nextInt(Victim.values().length)];
                switch (victim) {
                    case WEIR -> weir.killAndStart(Subject::child);
                    case BROKER -> broker.killAndStart(child -> child);
                    case BOTH -> {
                        broker.kill(child -> child); // first, so that it cannot finish what Weir has begun
                        weir.killAndStart(Subject::child);
                        broker.killAndStart(child -> child);
                    }
                    case POSTGRES -> killPostgres(data.path());
                }
                long restarted = System.nanoTime();
                weir.current.awaitIndexing(corpus.lastSeq());
                double seconds = (System.nanoTime() - restarted) / 1e9;
                recoveries.computeIfAbsent(victim, unused -> new ArrayList<>()).add(seconds);
                System.err.println(String.format(
                        Locale.ROOT, "Kill %d, of %s: indexing again after %.1f s", kill, victim, seconds));
            }
            relay.close();
            try (Lab.Server faster = lab.serve(corpus, ports.get(1))) {
                weir.current.awaitCaughtUp(corpus.lastSeq());
                weir.current.await(
                        POLL,
                        () -> weir.current
                                        .status()
                                        .requiredAt("/backfill/waiting")
                                        .longValue()
                                == 0);
                weir.current.awaitCaughtUp(corpus.lastSeq());
                report.figure(
                        "chaos", new EndState(weir.current, corpus).check(), "records exact after " + kills + " kills");
            }
            recoveries.forEach((victim, times) -> report.under(
                    15,
                    victim.name().toLowerCase(Locale.ROOT),
                    Collections.max(times),
                    "s until indexing resumed, the longest of " + times.size()));
        }
    }

    /** So that kills also land in the middle of a resync and of a rebuild. */
    private void addJobs(Subject weir, int kill) throws IOException, InterruptedException {
        List<String> accounts = corpus.expected()
                .required("tracks")
                .propertyStream()
                .map(track -> track.getKey().split("/", -1)[2])
                .distinct()
                .toList();
        Map<String, Object> backfill =
                Map.of("kind", "backfill", "accounts", List.of(accounts.get(random.nextInt(accounts.size()))));
        weir.await(
                POLL,
                () -> Http.post(
                        weir.admin() + "/jobs",
                        kill % KILLS_PER_REPLAY == 0 ? Map.of("kind", "replay", "app", "music") : backfill));
    }

    /** The server and all its backends. Its keeper starts it again. */
    private static void killPostgres(Path data) throws IOException {
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(data.resolve("postgres/data/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        Stream.concat(Stream.of(server), server.descendants()).toList().forEach(ProcessHandle::destroyForcibly);
    }
}
