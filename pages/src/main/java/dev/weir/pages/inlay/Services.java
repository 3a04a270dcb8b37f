package dev.weir.pages.inlay;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.ForbiddenHostException;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.pages.definitions.Waits;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Links;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls the {@code #inlay} services that draw components and fill lists, and keeps their answers as long as they ask. */
public final class Services {
    private static final int MAX_ANSWER_BYTES = 256 * 1024;
    private static final int MAX_KEPT_BYTES = 8 << 20;
    private static final int MAX_DOCUMENTS = 1000;
    private static final int MAX_CALLS_PER_HOST = 8;
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(10);
    private static final Duration SHORTEST = Duration.ofSeconds(30);
    private static final Map<String, Duration> LIVES =
            Map.of("minutes", Duration.ofMinutes(5), "hours", Duration.ofHours(1), "max", Duration.ofDays(1));
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(128).build())
            .build());

    /**
     * One question. Equal ones share an answer.
     *
     * @param input a procedure's body, or a query's parameters
     * @param versions the CIDs of the records that it is known to depend on, by their URIs
     */
    record Call(Did service, Nsid method, boolean isQuery, Value input, Map<String, String> versions) {}

    private record Kept(@Nullable MapValue answer, @Nullable Failure failure, int bytes, Duration life) {}

    private final GuardedHttpClient http;
    private final AsyncLoadingCache<Did, Lookup<ServiceDocument>> documents;
    private final Cache<Call, Kept> answers;
    private final Map<String, Integer> underWay = new ConcurrentHashMap<>();

    /** The clock counts nanoseconds. */
    public Services(GuardedHttpClient http, ServiceResolver resolver, LongSupplier clock) {
        this.http = http;
        documents = Caffeine.newBuilder()
                .ticker(clock::getAsLong)
                .maximumSize(MAX_DOCUMENTS)
                .expireAfter(Expiry.<Did, Lookup<ServiceDocument>>creating(
                        (did, document) -> document instanceof Lookup.Found ? Duration.ofMinutes(5) : AFTER_FAILURE))
                .buildAsync((did, executor) -> resolver.resolveService(did));
        answers = Caffeine.newBuilder()
                .ticker(clock::getAsLong)
                .maximumWeight(MAX_KEPT_BYTES)
                .<Call, Kept>weigher(
                        (call, kept) -> 512 + DataJson.toText(call.input()).length() + kept.bytes())
                .expireAfter(Expiry.<Call, Kept>writing((call, kept) -> kept.life()))
                .build();
    }

    /** An answer to a call with a token is one viewer's, and is not kept. Throws a {@link Failure}. */
    MapValue ask(Call call, @Nullable String token, Visit visit) {
        Kept kept = token == null ? answers.getIfPresent(call) : null;
        if (kept == null) {
            kept = fetch(call, token, visit);
            if (token == null) {
                answers.put(call, kept);
            }
        }
        if (kept.failure() != null) {
            throw kept.failure();
        }
        return Objects.requireNonNull(kept.answer());
    }

    private Kept fetch(Call call, @Nullable String token, Visit visit) {
        URI endpoint = Waits.await(documents.get(call.service()), visit).stream()
                .flatMap(document -> document.endpoints().stream())
                .filter(service -> service.id().equals("inlay"))
                .findFirst()
                .orElseThrow(() -> failure(call, "has no #inlay address that can be found"))
                .url();
        HttpCall request = request(call, Urls.xrpc(endpoint, call.method().value()));
        String host = Urls.origin(endpoint);
        int place = underWay.merge(host, 1, Integer::sum);
        try {
            Duration patience = Waits.of(visit);
            if (place > MAX_CALLS_PER_HOST
                    || patience.toMillis() == 0) { // says nothing of the answer, so it is not kept
                throw failure(call, "is too slow just now");
            }
            return read(
                    call,
                    http.send(
                                    token == null ? request : request.withHeader("Authorization", "Bearer " + token),
                                    new GuardedHttpClient.Limits(MAX_ANSWER_BYTES, patience))
                            .answer());
        } catch (IOException e) { // its message may name addresses that only the operator should see
            boolean isForbidden = e.getCause() instanceof ForbiddenHostException;
            return failed(failure(
                    call,
                    isForbidden
                            ? "is at an address that may not be called"
                            : "gave no answer within the limits of time and size"));
        } finally {
            underWay.computeIfPresent(host, (same, count) -> count == 1 ? null : count - 1);
        }
    }

    private static HttpCall request(Call call, URI method) {
        if (!call.isQuery()) {
            return HttpCall.post(method, HttpCall.json(DataJson.toText(call.input())));
        }
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        if (call.input() instanceof MapValue parameters) {
            for (Map.Entry<String, Value> parameter : parameters.fields().entrySet()) {
                Value given = parameter.getValue();
                for (Value value : given instanceof Value.Array array ? array.items() : List.of(given)) {
                    if (value != Value.Null.NULL) {
                        query.add(Links.encode(parameter.getKey())
                                + '='
                                + Links.encode(
                                        value instanceof Value.Text text ? text.value() : DataJson.toText(value)));
                    }
                }
            }
        }
        return HttpCall.get(URI.create(method.toString() + query));
    }

    private static Kept read(Call call, HttpAnswer answer) {
        if (answer.status() != 200) {
            JsonNode error = answer.json();
            boolean isMissing = Stream.of(error.path("error").path("name"), error.path("error"), error.path("name"))
                    .anyMatch(name -> name.asText().equals("MissingError"));
            return failed(
                    isMissing
                            ? new Failure(Reason.MISSING, "the service of " + call.method() + " lacks a value")
                            : failure(call, "answered with status " + answer.status()));
        }
        try {
            if (DataJson.read(JSON.readTree(answer.body().toArray())) instanceof MapValue map
                    && (call.isQuery() ? map.get("items") instanceof Value.Array : map.get("node") != null)) {
                return new Kept(map, null, answer.body().length(), lifeOf(call, new Node.Data(map)));
            }
            return failed(failure(call, "gave an answer with no " + (call.isQuery() ? "items" : "node")));
        } catch (IOException | DataException e) {
            return failed(failure(call, "gave an answer that is not JSON of the data model"));
        }
    }

    /** A change to a record among the call's versions makes it another call. Other tags are not watched, so they cut the life short. */
    private static Duration lifeOf(Call call, Node answer) {
        Optional<Node> policy = answer.get("cache");
        boolean isWatched = policy.flatMap(cache -> cache.get("tags")).map(Node::list).orElse(List.of()).stream()
                .allMatch(tag ->
                        tag.text("uri").filter(call.versions()::containsKey).isPresent());
        return policy.filter(any -> isWatched)
                .flatMap(cache -> cache.text("life"))
                .map(LIVES::get)
                .orElse(SHORTEST);
    }

    private static Kept failed(Failure failure) {
        return new Kept(null, failure, 0, AFTER_FAILURE);
    }

    private static Failure failure(Call call, String predicate) {
        return new Failure(Reason.SERVICE, "the service of " + call.method() + " " + predicate);
    }
}
