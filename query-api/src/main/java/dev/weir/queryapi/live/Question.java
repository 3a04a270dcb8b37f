package dev.weir.queryapi.live;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.Freshness;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.QueryRoute;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that decides an answer, apart from the tables. The query is run with this and nothing else of a request, so subscribers
 * who ask equal questions can share one answer, and no viewer can get another's.
 */
public record Question(
        Nsid method, @Nullable Did viewer, Map<String, List<String>> parameters, Map<String, String> headers) {
    private static final String SINCE = "since";
    private static final String CURSOR = "cursor";

    private static final Set<String> HEADERS = Set.of("atproto-accept-labelers");
    private static final int MAX_CHARACTERS = 16 * 1024;
    private static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNameLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .build();

    /** An answer, and what can outdate it. */
    public static final class Result {
        final Answer answer;
        private final Interest interest;

        private Result(Answer answer, Interest interest) {
            this.answer = answer;
            this.interest = interest;
        }

        public JsonNode json() {
            return answer.json;
        }

        public Interest interest() {
            return interest;
        }
    }

    /** The protocol's own streams resume by {@code cursor}, so that is taken too. A checksum tells it from a page's. */
    static Optional<String> resumingFrom(Request request) {
        return request.resumingFrom(SINCE)
                .or(() -> request.parameters().getOrDefault(CURSOR, List.of()).stream()
                        .filter(Question::isOfMessage)
                        .findFirst());
    }

    private static boolean isOfMessage(String cursor) {
        return Outline.parse(cursor).isPresent();
    }

    static Question of(Nsid method, @Nullable Did viewer, Request request) {
        Map<String, List<String>> parameters = new HashMap<>(request.parameters());
        parameters.keySet().removeIf(name -> name.equals(SINCE) || Freshness.PARAMETERS.contains(name));
        parameters.computeIfPresent(CURSOR, (name, values) -> {
            List<String> ofPages =
                    values.stream().filter(value -> !isOfMessage(value)).toList();
            return ofPages.isEmpty() ? null : ofPages;
        });
        Map<String, String> headers = new HashMap<>(request.headers());
        headers.keySet().retainAll(HEADERS);
        if (parameters.toString().length() + headers.toString().length() > MAX_CHARACTERS) {
            throw HttpError.invalidRequest(
                    "The parameters of a subscription may have " + MAX_CHARACTERS + " characters in all");
        }
        return new Question(method, viewer, parameters, headers);
    }

    /**
     * Runs the query as its route does, and throws as that does, but for a {@code NotFound}.
     *
     * @param then is given the result when there is one, which may be after the response that this returns was deferred
     */
    public Response ask(Queries queries, AppQuery called, Function<Result, Response> then) {
        Interest.Watcher watcher = new Interest.Watcher();
        watcher.note(Objects.toString(viewer, null));
        Request request = new Request("GET", QueryRoute.XRPC + method, parameters, headers, Bytes.wrap(new byte[0]));
        Response answered = Response.recovering(
                () -> queries.answer(called.app(), called.query(), request, viewer, watcher::watch), failure -> {
                    if (failure instanceof HttpError error && error.name().equals("NotFound")) {
                        return Response.json(200, Value.Null.NULL);
                    }
                    throw failure;
                });
        return answered.then(response -> {
            JsonNode json = read(((Response.Whole) response.body()).bytes());
            json.findValuesAsText("handle").forEach(watcher::note);
            Interest interest = watcher.interest(new Dependencies(called.app().plan(), called.query()));
            Response next = then.apply(new Result(new Answer(json, Answer.listOf(called.query())), interest));
            Map<String, String> both = new HashMap<>(response.headers());
            both.putAll(next.headers());
            return new Response(next.status(), both, next.body());
        });
    }

    private static JsonNode read(Bytes bytes) {
        try {
            return JSON.readTree(bytes.toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
