package dev.weir.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A generated stream, and what the music app must make of it. Nothing here uses Weir's code. */
record Corpus(Path folder, JsonNode expected) {
    private static final String MUSIC = "fm.plyr.";

    long commits() {
        return expected.required("genuineCommits").longValue();
    }

    long lastSeq() {
        return expected.required("lastSeq").longValue();
    }

    Map<String, String> records() throws IOException {
        return musicRecords(Files.newInputStream(folder.resolve("expected.jsonl")));
    }

    /** The CIDs by URI in JSON Lines. Profiles from before an account was tracked come only by backfill, and are left out. */
    static Map<String, String> musicRecords(InputStream lines) throws IOException {
        Map<String, String> cids = new HashMap<>();
        try (lines;
                MappingIterator<JsonNode> records =
                        Http.JSON.readerFor(JsonNode.class).readValues(lines)) {
            while (records.hasNextValue()) {
                JsonNode record = records.nextValue();
                String uri = record.required("uri").asText();
                if (uri.contains("/" + MUSIC)
                        && cids.put(uri, record.required("cid").asText()) != null) {
                    throw new IOException(uri + " is listed twice");
                }
            }
        }
        return cids;
    }

    /** The commits of each account from the first that names a music collection on. */
    long trackedCommits() throws IOException {
        CBORMapper cbor = new CBORMapper();
        Set<String> tracked = new HashSet<>();
        long count = 0;
        try (DataInputStream frames =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(folder.resolve("frames.bin"))))) {
            for (long left = expected.required("frames").longValue(); left > 0; left--) {
                List<JsonNode> parts = cbor.readerFor(JsonNode.class)
                        .<JsonNode>readValues(frames.readNBytes(frames.readInt()))
                        .readAll();
                if (parts.get(0).path("t").asText().equals("#commit")) {
                    String did = parts.get(1).required("repo").asText();
                    if (parts.get(1)
                            .required("ops")
                            .valueStream()
                            .anyMatch(op -> op.required("path").asText().startsWith(MUSIC))) {
                        tracked.add(did);
                    }
                    count += tracked.contains(did) ? 1 : 0;
                }
            }
        }
        return count;
    }
}
