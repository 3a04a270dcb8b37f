package dev.weir.ingest.moderation;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a labeler that has no stream, by {@code queryLabels}: page after page, and then the last one now and again. */
final class LabelQueries {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(2 * 1024 * 1024, Duration.ofSeconds(10));
    private static final long INTERVAL = Duration.ofSeconds(3).toNanos();
    private static final long BETWEEN_PAGES = Duration.ofMillis(100).toNanos();
    private static final int PAGE_LABELS = 250;
    private static final int MAX_CURSOR_LENGTH = 1000;

    private final Did did;
    private final LabelerIdentity identity;
    private final GuardedHttpClient http;
    private String cursor;
    private Set<Value> lastPage = Set.of();
    private long dueAt = System.nanoTime();
    private boolean hasAnswered;
    private @Nullable String problem;
    private volatile boolean hasMore;

    LabelQueries(Did did, LabelerIdentity identity, GuardedHttpClient http, String cursor) {
        this.did = did;
        this.identity = identity;
        this.http = http;
        this.cursor = cursor;
    }

    Duration untilDue() {
        return Duration.ofNanos(Math.max(0, dueAt - System.nanoTime()));
    }

    /** Whether the last call was answered. */
    boolean isAnswering() {
        return hasAnswered && problem == null;
    }

    /** Why the last call failed, if it did. */
    @Nullable
    String problem() {
        return problem;
    }

    /** Whether the last page leads on to another. Any thread may ask. */
    boolean hasMore() {
        return hasMore;
    }

    /** The labels that the page before did not have. Null if there is nothing new, or a {@link #problem}. */
    @Nullable
    LabelPage next() throws InterruptedException {
        try {
            LabelPage page = nextPage();
            hasAnswered = true;
            problem = null;
            return page;
        } catch (IOException e) {
            problem = e.getMessage();
            hasMore = false;
            dueAt = System.nanoTime() + INTERVAL;
            return null;
        }
    }

    private @Nullable LabelPage nextPage() throws IOException, InterruptedException {
        JsonNode answer = ask();
        List<Value> labels =
                answer.get("labels").valueStream().map(LabelQueries::read).toList();
        String next = answer.path("cursor").asText("");
        if (next.length() > MAX_CURSOR_LENGTH || next.contains("\0")) {
            throw new IOException("queryLabels gave a cursor that cannot be stored");
        }
        // A page with no labels may give any cursor, such as that of the start.
        boolean goesOn = !labels.isEmpty() && !next.isEmpty() && !next.equals(cursor);
        cursor = goesOn ? next : cursor;
        hasMore = goesOn;
        dueAt = System.nanoTime() + (goesOn ? BETWEEN_PAGES : INTERVAL);
        List<Value> news =
                labels.stream().filter(label -> !lastPage.contains(label)).toList();
        lastPage = Set.copyOf(labels);
        return news.isEmpty() && !goesOn ? null : new LabelPage(news, null, cursor);
    }

    private JsonNode ask() throws IOException, InterruptedException {
        URI url = Urls.xrpc(LabelerIdentity.await(identity.known()).url(), "com.atproto.label.queryLabels");
        url = Urls.withParameter(Urls.withParameter(url, "uriPatterns", "*"), "sources", did);
        url = Urls.withParameter(url, "limit", PAGE_LABELS);
        HttpAnswer answer = LabelerIdentity.await(http.get(
                cursor.isEmpty() ? url : Urls.withParameter(url, "cursor", cursor), "application/json", LIMITS));
        JsonNode json = answer.json();
        if (answer.status() != 200 || !json.path("labels").isArray()) {
            throw new IOException("queryLabels answered " + answer.status() + " with no labels");
        }
        return json;
    }

    private static Value read(JsonNode label) {
        try {
            return DataJson.read(label);
        } catch (DataException e) {
            return new Value.Text("a label cannot be read: " + e.getMessage());
        }
    }
}
