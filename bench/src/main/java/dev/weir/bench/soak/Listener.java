package dev.weir.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.bench.harness.Background;
import dev.weir.bench.harness.Http;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.concurrent.atomic.AtomicInteger;

/** A subscriber that keeps a copy of one list by its patches. It leaves after every few messages, and resumes. */
final class Listener {
    private static final String DATA = "data:";

    private final String api;
    private final String query;
    private final int messagesPerVisit;
    private final Background<Void> work;
    private volatile JsonNode copy = Http.JSON.createObjectNode();
    private volatile boolean isWanted = true;
    private final AtomicInteger visits = new AtomicInteger();
    private String since = "";

    /** The query has its parameters, and so a question mark. */
    Listener(String api, String query, int messagesPerVisit) {
        this.api = api;
        this.query = query;
        this.messagesPerVisit = messagesPerVisit;
        work = Background.start(() -> {
            while (isWanted) {
                visit();
            }
            return null;
        });
    }

    private void visit() throws IOException, InterruptedException {
        visits.incrementAndGet();
        try (BufferedReader events =
                new BufferedReader(new InputStreamReader(Http.open(api + "/subscribe/" + query + since), UTF_8))) {
            for (int left = messagesPerVisit; left > 0 && isWanted; ) {
                String line = requireNonNull(events.readLine(), "Weir ended a subscription");
                if (line.startsWith(DATA)) {
                    apply(Http.JSON.readTree(line.substring(DATA.length())));
                    left--;
                }
            }
        }
    }

    private void apply(JsonNode message) throws IOException {
        switch (message.required("type").asText()) {
            case "snapshot" -> copy = message.required("answer");
            case "patch" -> {
                ObjectNode next = copy.deepCopy();
                message.required("patch").forEach(step -> patch(next, step));
                copy = next;
            }
            case "heartbeat" -> {
                return;
            }
            default -> throw new IOException(query + " sent " + message);
        }
        since = "&since=" + message.required("cursor").asText();
    }

    private static void patch(ObjectNode page, JsonNode step) {
        String op = step.required("op").asText();
        if (step.required("path").asText().equals("/cursor")) {
            return; // only the items are compared
        }
        ArrayNode items = (ArrayNode) page.required("items");
        JsonNode taken =
                op.equals("add") ? null : items.remove(indexIn(step.required(op.equals("move") ? "from" : "path")));
        if (!op.equals("remove")) {
            items.insert(indexIn(step.required("path")), op.equals("move") ? taken : step.required("value"));
        }
    }

    private static int indexIn(JsonNode pointer) {
        return Integer.parseInt(pointer.asText().substring("/items/".length()));
    }

    /** Whether its copy is what the query answers now. Throws if it has failed. */
    boolean isCurrent() throws IOException, InterruptedException {
        if (work.task().isDone()) {
            work.get();
        }
        return copy.path("items").equals(Http.get(api + "/xrpc/" + query).required("items"));
    }

    /** Returns how often it has connected. */
    int leave() {
        isWanted = false;
        return visits.get();
    }
}
