package dev.weir.bench.harness;

import java.io.IOException;
import java.util.Map;

/** Holds what a Weir serves against what its corpus says. */
public record EndState(Subject weir, Corpus corpus) {
    /** Throws unless records, counts and handles are exact. Returns the number of wanted records. */
    public int check() throws IOException, InterruptedException {
        Map<String, String> served = corpus.wantedRecords(Http.open(weir.admin() + "/records"));
        Map<String, String> expected = corpus.records();
        for (Map.Entry<String, String> record : expected.entrySet()) {
            require("the CID of " + record.getKey(), served.getOrDefault(record.getKey(), "none"), record.getValue());
        }
        require("records", served.size(), expected.size());
        Tracks.check(weir, corpus.tracks());
        return served.size();
    }

    /** The same after a stream, which also must have been verified whole, with no repository fetched. */
    public void checkStream(Lab.Server relay) throws IOException, InterruptedException {
        require(
                "verified commits",
                weir.status().requiredAt("/ingest/verifiedCommits").longValue(),
                corpus.trackedCommits());
        require("getRepo calls", relay.statistic("getRepoCalls"), 0L);
        check();
    }

    public static <T> void require(String what, T found, T expected) throws IOException {
        if (!found.equals(expected)) {
            throw new IOException(what + ": found " + found + ", expected " + expected);
        }
    }
}
