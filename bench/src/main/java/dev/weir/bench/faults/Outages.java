package dev.weir.bench.faults;

import dev.weir.bench.harness.Broker;
import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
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
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Stops the relay, PostgreSQL and the broker in turn under a Weir and its standby, which a real Prometheus watches with
 * the shipped alerts. Each outage must fire its own alert and no other, and Weir must come back untouched.
 */
public record Outages(Path root, Lab lab, Corpus corpus) {
    private static final int FRAMES_PER_SECOND = 5;
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofSeconds(1);

    /** It says how full this machine is, whatever is stopped. */
    private static final String UNRELATED = "WeirDiskLow";

    private record Watch(Subject weir, Prometheus prometheus, Report report) {}

    public void run(Report report) throws IOException, InterruptedException {
        List<Integer> ports = Ports.free(3);
        try (ScratchFolder data = ScratchFolder.create();
                Respawning<EmbeddedPostgres> postgres = new Respawning<>(() -> EmbeddedPostgres.start(
                        Files.createDirectories(data.path().resolve("postgres")), null, ports.get(0)));
                Respawning<Child> broker = new Respawning<>(
                        () -> Broker.launch(Files.createDirectories(data.path().resolve("kafka")), ports.get(1)));
                Respawning<Lab.Server> relay =
                        new Respawning<>(() -> lab.serve(corpus, ports.get(2), "--rate", FRAMES_PER_SECOND))) {
            Object[] options = {
                "--kafka",
                "127.0.0.1:" + ports.get(1),
                "--postgres",
                postgres.current.url(),
                "--backfill",
                "off",
                "--cursor",
                0
            };
            try (Subject weir = Subject.launch(root.resolve("weir"), relay.current, options)) {
                weir.awaitIndexing(corpus.lastSeq());
                try (Subject standby = Subject.launch(
                        root.resolve("weir"),
                        relay.current,
                        Stream.concat(Stream.of(options), Stream.of("--only", "ingest"))
                                .toArray())) {
                    standby.await(POLL, () -> standby.status().has("cursor"));
                    try (Prometheus prometheus = Prometheus.launch(
                            data.path(), root.resolve("deploy/prometheus/alerts.yml"), List.of(weir, standby))) {
                        weir.await(POLL, () -> prometheus.value("sum(up)") == 2);
                        Watch watch = new Watch(weir, prometheus, report);
                        interrupt(relay, "relay", "WeirRelayDown", watch);
                        interrupt(postgres, "postgres", "WeirPostgresDown", watch);
                        interrupt(broker, "broker", "WeirKafkaDown", watch);
                        EndState.require("the least of up", prometheus.value("min(min_over_time(up[1h]))"), 1.0);
                        report.under(
                                2000,
                                "scrape",
                                1000 * prometheus.value("max(max_over_time(scrape_duration_seconds[1h]))"),
                                "ms, the longest");
                    }
                }
                relay.close();
                try (Lab.Server faster = lab.serve(corpus, ports.get(2))) {
                    weir.awaitCaughtUp(corpus.lastSeq());
                    report.figure("outages", awaitExact(weir), "records exact after all three");
                }
            }
        }
    }

    /** The lab is also the PDS and the handle resolver, so what was asked while it was away is waiting to be retried. */
    private int awaitExact(Subject weir) throws IOException, InterruptedException {
        long started = System.nanoTime();
        while (true) {
            try {
                return new EndState(weir, corpus).check();
            } catch (IOException e) {
                if (secondsSince(started) > LONGEST_RETRY.toSeconds()) {
                    throw e;
                }
                System.err.println("Not exact yet: " + e.getMessage());
                Thread.sleep(5 * POLL.toMillis());
            }
        }
    }

    private void interrupt(Respawning<?> server, String name, String alert, Watch watch)
            throws IOException, InterruptedException {
        Set<String> fired = new TreeSet<>();
        server.close();
        long stopped = System.nanoTime();
        watch.weir().await(POLL, () -> {
            fired.addAll(watch.prometheus().firing());
            return fired.contains(alert);
        });
        watch.report().under(120, name, secondsSince(stopped), "s until " + alert + " fired");

        server.start();
        long started = System.nanoTime();
        watch.weir().awaitIndexing(corpus.lastSeq());
        watch.report().under(60, name, secondsSince(started), "s from its start until indexing resumed");
        watch.weir().await(POLL, () -> {
            Set<String> firing = watch.prometheus().firing();
            fired.addAll(firing);
            return !firing.contains(alert);
        });
        watch.report().under(90, name, secondsSince(started), "s until the alert had ended");
        fired.remove(UNRELATED);
        EndState.require("the alerts while the " + name + " was away", fired, Set.of(alert));
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
