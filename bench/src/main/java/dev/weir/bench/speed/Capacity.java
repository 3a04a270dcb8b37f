package dev.weir.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.bench.harness.Backends;
import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.Meter;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.report.Report;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What a commit, a record and a query cost each process. The roles run one at a time, so each cost has one cause. */
public record Capacity(Path command, Lab lab, Corpus corpus) {
    private static final Duration POLL = Duration.ofMillis(500);
    private static final int WARM_UP_CALLS = 3000;
    private static final int CALLS = 2000;

    public void run(Report report) throws IOException, InterruptedException {
        try (ScratchFolder data = ScratchFolder.create();
                Backends backends = Backends.start(data.path());
                Lab.Server relay = lab.serve(corpus, 0)) {
            long records = corpus.records().size();
            Path log = data.path().resolve("kafka");
            Path tables = data.path().resolve("postgres/data/base");
            long empty = sizeOf(tables);
            try (Subject ingest = backends.launch(command, relay, "ingest")) {
                ingest.await(Duration.ofMillis(20), () -> relay.statistic("subscriptions") > 0);
                Meter meter = meter(backends, "ingest", ingest);
                ingest.await(
                        POLL,
                        () -> ingest.status().required("cursor").longValue() >= corpus.lastSeq()
                                && ingest.status()
                                                .requiredAt("/ingest/unfinished")
                                                .intValue()
                                        == 0);
                meter.report(report, "commit", corpus.commits(), "verified commit");
            }
            long ledger = sizeOf(tables);
            try (Subject indexer = backends.launch(command, relay, "indexer")) {
                indexer.awaitCaughtUp(corpus.lastSeq());
                report.figure(
                        "disk", (double) sizeOf(log) / records, "bytes of log for each record, before compaction");
                report.figure("disk", (double) (ledger - empty) / records, "bytes of ledger for each record");
                report.figure("disk", (double) (sizeOf(tables) - ledger) / records, "bytes of tables for each record");
                Meter meter = meter(backends, "indexer", indexer);
                Child.run(command, "replay", "--admin", indexer.admin());
                meter.report(report, "record", records, "record of a replay");
            }
            try (Subject api = backends.launch(command, relay, "api")) {
                api.awaitCaughtUp(corpus.lastSeq());
                new EndState(api, corpus).check();
                queries(backends, api, report);
            }
        }
    }

    private void queries(Backends backends, Subject api, Report report) throws IOException, InterruptedException {
        String base = api.api() + "/xrpc/dev.weir.music.";
        JsonNode track = Http.get(base + "getMostLiked?limit=1").requiredAt("/items/0");
        String word = track.requiredAt("/record/title").asText().split(" ", -1)[0];
        for (String query : List.of(
                "getLatestTracks?limit=50",
                "getTrack?uri=" + track.required("uri").asText(),
                "search?limit=50&q=" + URLEncoder.encode(word, UTF_8))) {
            call(base + query, WARM_UP_CALLS);
            Meter meter = meter(backends, "api", api);
            call(base + query, CALLS);
            meter.report(report, "query", CALLS, query.replaceFirst("\\?.*", ""));
        }
    }

    private static void call(String url, int times) throws IOException, InterruptedException {
        for (int i = 0; i < times; i++) {
            try (InputStream body = Http.open(url)) {
                body.transferTo(OutputStream.nullOutputStream());
            }
        }
    }

    private static Meter meter(Backends backends, String role, Subject weir) throws IOException {
        return new Meter(Map.of(
                role,
                weir.child().process().toHandle(),
                "the broker",
                backends.broker().process().toHandle(),
                "PostgreSQL",
                backends.postmaster()));
    }

    /** Without Kafka's index files, which are sparse. */
    private static long sizeOf(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> !file.toString().endsWith("index"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }
}
