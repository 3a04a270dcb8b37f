package dev.weir.bench.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;

/**
 * A generated stream, and what some apps must make of it. Nothing here uses Weir's code.
 *
 * @param wanted what the names of those apps' collections start with
 */
public record Corpus(Path folder, JsonNode expected, List<String> wanted) {
    static final List<String> MUSIC = List.of("fm.plyr.");

    /** A track that is created by the frame at this index, and is still there at the end. */
    public record Arrival(int frame, String uri) {}

    /** The same stream, for the music and blog apps together. */
    public Corpus withBlog() {
        return new Corpus(folder, expected, List.of("fm.plyr.", "com.whtwnd."));
    }

    public long commits() {
        return expected.required("genuineCommits").longValue();
    }

    public long frames() {
        return expected.required("frames").longValue();
    }

    public long lastSeq() {
        return expected.required("lastSeq").longValue();
    }

    public Map<String, String> records() throws IOException {
        return wantedRecords(Files.newInputStream(folder.resolve("expected.jsonl")));
    }

    /** The CIDs by URI in JSON Lines. Profiles from before an account was tracked come only by backfill, and are left out. */
    public Map<String, String> wantedRecords(InputStream lines) throws IOException {
        Map<String, String> cids = new HashMap<>();
        try (lines;
                MappingIterator<JsonNode> records =
                        Http.JSON.readerFor(JsonNode.class).readValues(lines)) {
            while (records.hasNextValue()) {
                JsonNode record = records.nextValue();
                String uri = record.required("uri").asText();
                if (isWanted(uri.split("/", -1)[3])
                        && cids.put(uri, record.required("cid").asText()) != null) {
                    throw new IOException(uri + " is listed twice");
                }
            }
        }
        return cids;
    }

    private boolean isWanted(String path) {
        return wanted.stream().anyMatch(path::startsWith);
    }

    public Map<String, Tracks.Expected> tracks() {
        Map<String, Tracks.Expected> tracks = new HashMap<>();
        for (Map.Entry<String, JsonNode> track : expected.required("tracks").properties()) {
            JsonNode account =
                    expected.required("accounts").required(track.getKey().split("/", -1)[2]);
            tracks.put(
                    track.getKey(),
                    new Tracks.Expected(
                            track.getValue().required("likes").intValue(),
                            track.getValue().required("comments").intValue(),
                            account.required("handle").asText()));
        }
        return tracks;
    }

    /** The commits of each account from the first that names a wanted collection on. */
    public long trackedCommits() throws IOException {
        Set<String> tracked = new HashSet<>();
        AtomicLong count = new AtomicLong();
        forEachCommit((commit, frame) -> {
            String did = commit.required("repo").asText();
            if (commit.required("ops")
                    .valueStream()
                    .anyMatch(op -> isWanted(op.required("path").asText()))) {
                tracked.add(did);
            }
            count.addAndGet(tracked.contains(did) ? 1 : 0);
        });
        return count.get();
    }

    /** Of accounts that are active from first to last. */
    public List<Arrival> arrivals() throws IOException {
        Set<String> unsteady = new HashSet<>();
        for (String line : Files.readAllLines(folder.resolve("frames.jsonl"))) {
            if (line.contains("account\"")) {
                unsteady.add(Http.JSON.readTree(line).required("did").asText());
            }
        }
        List<Arrival> arrivals = new ArrayList<>();
        forEachCommit((commit, frame) -> {
            String did = commit.required("repo").asText();
            for (JsonNode op : commit.required("ops")) {
                String uri = "at://" + did + "/" + op.required("path").asText();
                if (op.required("action").asText().equals("create")
                        && expected.required("tracks").has(uri)
                        && !unsteady.contains(did)) {
                    arrivals.add(new Arrival(frame, uri));
                }
            }
        });
        return arrivals;
    }

    private void forEachCommit(ObjIntConsumer<JsonNode> visitor) throws IOException {
        CBORMapper cbor = new CBORMapper();
        try (DataInputStream file = openFrames(folder)) {
            for (int frame = 0; frame < frames(); frame++) {
                List<JsonNode> parts = cbor.readerFor(JsonNode.class)
                        .<JsonNode>readValues(file.readNBytes(file.readInt()))
                        .readAll();
                if (parts.get(0).path("t").asText().equals("#commit")) {
                    visitor.accept(parts.get(1), frame);
                }
            }
        }
    }

    /** Each frame follows its length, as an {@code int}. */
    public static DataInputStream openFrames(Path folder) throws IOException {
        return new DataInputStream(new BufferedInputStream(Files.newInputStream(folder.resolve("frames.bin"))));
    }
}
