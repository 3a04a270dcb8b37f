package dev.weir.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Times a cold Weir on a new folder, from the relay's accepting its socket until it says that every row can be queried.
 * The broker, the database and the lab share the machine with it.
 */
record IngestBench(Path weir, Lab lab, Corpus corpus) {
    private static final Duration LIMIT = Duration.ofMinutes(10);
    private static final Duration GLANCE = Duration.ofMillis(20);
    private static final Duration POLL = Duration.ofMillis(200);

    record Result(double seconds, long verified, int records) {}

    /** Throws unless the end state is exact, no repository was fetched, and every tracked commit was verified. */
    Result run() throws IOException, InterruptedException {
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus);
                Child child = Child.start(
                        weir,
                        "run",
                        "--data",
                        data.path(),
                        "--port",
                        0,
                        "--admin-port",
                        0,
                        "--app",
                        "music",
                        "--log-level",
                        "warn",
                        "--relay",
                        "ws://" + relay.authority(),
                        "--plc",
                        "http://" + relay.authority(),
                        "--handle-resolver",
                        "http://" + relay.authority(),
                        "--outbound",
                        "loopback",
                        "--backfill",
                        "off",
                        "--cursor",
                        0)) {
            long deadline = System.nanoTime() + LIMIT.toNanos();
            long started = System.nanoTime();
            for (long asked = started; relay.statistic("subscriptions") == 0; asked = System.nanoTime()) {
                started = asked; // the last moment at which there was surely no socket
                pause(GLANCE, child, deadline);
            }
            String api = child.awaitMatch("API +(\\S+)");
            String admin = child.awaitMatch("Admin +(\\S+)/status");
            JsonNode status = Http.get(admin + "/status");
            while (status.required("cursor").longValue() < corpus.lastSeq()
                    || !status.required("caughtUp").booleanValue()) {
                pause(POLL, child, deadline);
                status = Http.get(admin + "/status");
            }
            double seconds = (System.nanoTime() - started) / 1e9;

            long verified = status.requiredAt("/ingest/verifiedCommits").longValue();
            require("verified commits", verified, corpus.trackedCommits());
            require("getRepo calls", relay.statistic("getRepoCalls"), 0L);
            checkTracks(api);
            return new Result(seconds, verified, checkRecords(admin));
        }
    }

    private static void pause(Duration time, Child child, long deadline) throws IOException, InterruptedException {
        if (child.process().waitFor(time.toMillis(), TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
            throw new IOException("Weir ended, or did not catch up within " + LIMIT.toMinutes() + " minutes");
        }
    }

    private int checkRecords(String admin) throws IOException, InterruptedException {
        Map<String, String> served = Corpus.musicRecords(Http.open(admin + "/records"));
        Map<String, String> expected = corpus.records();
        for (Map.Entry<String, String> record : expected.entrySet()) {
            require("the CID of " + record.getKey(), served.getOrDefault(record.getKey(), "none"), record.getValue());
        }
        require("records", served.size(), expected.size());
        return served.size();
    }

    private void checkTracks(String api) throws IOException, InterruptedException {
        int tracks = 0;
        String cursor = "";
        do {
            JsonNode page = Http.get(api + "/xrpc/dev.weir.music.getLatestTracks?limit=100&cursor=" + cursor);
            for (JsonNode track : page.required("items")) {
                String uri = track.required("uri").asText();
                JsonNode counts = corpus.expected().required("tracks").path(uri);
                JsonNode account = corpus.expected()
                        .required("accounts")
                        .path(track.requiredAt("/author/did").asText());
                require("likes of " + uri, track.required("likeCount"), counts.path("likes"));
                require("comments on " + uri, track.required("commentCount"), counts.path("comments"));
                require("the handle on " + uri, track.requiredAt("/author/handle"), account.path("handle"));
                tracks++;
            }
            cursor = page.path("cursor").asText();
        } while (!cursor.isEmpty());
        require("tracks", tracks, corpus.expected().required("tracks").size());
    }

    private static <T> void require(String what, T found, T expected) throws IOException {
        if (!found.equals(expected)) {
            throw new IOException(what + ": found " + found + ", expected " + expected);
        }
    }
}
