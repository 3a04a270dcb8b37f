package dev.weir.bench.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Holds the music app's list of all tracks against what it should show. */
public final class Tracks {
    /** What is shown with one track. */
    public record Expected(int likes, int comments, String handle) {}

    /** The whole list by URI, and the cursors of its pages. */
    public record Shown(Map<String, Expected> tracks, List<String> cursors) {}

    private Tracks() {}

    /** Throws unless it has just these. Returns the cursors that it went by. */
    public static List<String> check(Subject weir, Map<String, Expected> expected)
            throws IOException, InterruptedException {
        Shown shown = shown(weir);
        for (Map.Entry<String, Expected> track : expected.entrySet()) {
            EndState.require(
                    track.getKey(),
                    Optional.ofNullable(shown.tracks().get(track.getKey())),
                    Optional.of(track.getValue()));
        }
        EndState.require("tracks", shown.tracks().size(), expected.size());
        return shown.cursors();
    }

    /** Throws if a track is listed twice. */
    public static Shown shown(Subject weir) throws IOException, InterruptedException {
        Map<String, Expected> tracks = new HashMap<>();
        List<String> cursors = new ArrayList<>();
        String cursor = "";
        do {
            cursors.add(cursor);
            JsonNode page = Http.get(weir.api() + "/xrpc/dev.weir.music.getLatestTracks?limit=100&cursor=" + cursor);
            for (JsonNode track : page.required("items")) {
                String uri = track.required("uri").asText();
                Expected shown = new Expected(
                        track.required("likeCount").intValue(),
                        track.required("commentCount").intValue(),
                        track.path("author").path("handle").asText());
                if (tracks.put(uri, shown) != null) {
                    throw new IOException(uri + " is listed twice");
                }
            }
            cursor = page.path("cursor").asText();
        } while (!cursor.isEmpty());
        return new Shown(tracks, cursors);
    }
}
