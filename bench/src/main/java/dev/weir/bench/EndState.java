package dev.weir.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;

/** Holds what a Weir serves against what its corpus says. */
record EndState(Subject weir, Corpus corpus) {
    /** Throws unless records, counts and handles are exact. Returns the number of music records. */
    int check() throws IOException, InterruptedException {
        Map<String, String> served = Corpus.musicRecords(Http.open(weir.admin() + "/records"));
        Map<String, String> expected = corpus.records();
        for (Map.Entry<String, String> record : expected.entrySet()) {
            require("the CID of " + record.getKey(), served.getOrDefault(record.getKey(), "none"), record.getValue());
        }
        require("records", served.size(), expected.size());
        checkTracks();
        return served.size();
    }

    private void checkTracks() throws IOException, InterruptedException {
        int tracks = 0;
        String cursor = "";
        do {
            JsonNode page = Http.get(weir.api() + "/xrpc/dev.weir.music.getLatestTracks?limit=100&cursor=" + cursor);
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

    static <T> void require(String what, T found, T expected) throws IOException {
        if (!found.equals(expected)) {
            throw new IOException(what + ": found " + found + ", expected " + expected);
        }
    }
}
