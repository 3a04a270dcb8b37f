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

    private Tracks() {}

    /** Throws unless it has just these, each once. Returns the cursors that it went by. */
    public static List<String> check(Subject weir, Map<String, Expected> expected)
            throws IOException, InterruptedException {
        Map<String, Expected> unseen = new HashMap<>(expected);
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
                        track.requiredAt("/author/handle").asText());
                EndState.require(uri, Optional.of(shown), Optional.ofNullable(unseen.remove(uri)));
            }
            cursor = page.path("cursor").asText();
        } while (!cursor.isEmpty());
        EndState.require("tracks that are not listed", unseen.size(), 0);
        return cursors;
    }
}
