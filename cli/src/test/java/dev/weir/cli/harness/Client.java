package dev.weir.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** Talks to a Weir over HTTP, as any program would. */
public record Client(URI api, URI admin) {
    public static final Duration PATIENCE = Duration.ofSeconds(Integer.getInteger("weir.patience", 120));

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public static HttpResponse<String> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public static HttpResponse<String> get(Object url) {
        return send(HttpRequest.newBuilder(URI.create(url.toString())));
    }

    public static String ok(HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }

    /** The longer a wait, the less often it looks, since looking takes the processor from what it waits for. */
    public static ConditionFactory eventually() {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval((polls, last) -> Duration.ofMillis(Math.min(15 + 10L * polls, 150)));
    }

    /** Calls a query, of the music app unless its name has a dot. Names and values of parameters take turns. */
    public HttpResponse<String> call(String query, Object... parameters) {
        return get(url(query, parameters));
    }

    /** The same with a service token of an account of the {@link TestNetwork}, which has the key of that name. */
    public HttpResponse<String> callAs(Did viewer, String name, String query, Object... parameters) {
        URI url = url(query, parameters);
        return send(HttpRequest.newBuilder(url)
                .header(
                        "Authorization",
                        "Bearer " + token(viewer, name, url.getPath().substring("/xrpc/".length()))));
    }

    /** Good for one request. */
    public String token(Did viewer, String name, String method) {
        String service =
                Json.parse(ok(get(api + "/.well-known/did.json"))).get("id").asText();
        return ServiceToken.sign(TestNetwork.key(name), viewer, service, new Nsid(method), Instant.now());
    }

    public URI url(String query, Object... parameters) {
        return Urls.xrpc(api, query.contains(".") ? query : "dev.weir.music." + query, parameters);
    }

    public JsonNode query(String query, Object... parameters) {
        return Json.parse(ok(call(query, parameters)));
    }

    /** Every page of a list, each of at most {@code limit} items. */
    public List<JsonNode> pages(String query, int limit, Object... parameters) {
        List<JsonNode> pages = new ArrayList<>();
        String cursor = "";
        do {
            Object[] all = Stream.concat(Stream.of(parameters), Stream.of("limit", limit, "cursor", cursor))
                    .toArray();
            pages.add(query(query, all));
            cursor = pages.get(pages.size() - 1).path("cursor").asText();
        } while (!cursor.isEmpty());
        return pages;
    }

    public List<JsonNode> items(String query, Object... parameters) {
        return pages(query, 100, parameters).stream()
                .flatMap(page -> page.get("items").valueStream())
                .toList();
    }

    /** The count on the track, which must be the length of its list. */
    public int likes(Object track) {
        int count = query("getTrack", "uri", track).get("likeCount").intValue();
        assertThat(items("getLikes", "uri", track)).hasSize(count);
        return count;
    }

    public JsonNode status() {
        return Json.parse(ok(get(admin + "/status")));
    }

    public List<JsonNode> records() {
        return Json.lines(ok(get(admin + "/records")));
    }

    /** Each record's CID by its URI. It fails if a URI comes twice. */
    public Map<String, String> cids() {
        return cidsOf(records());
    }

    public static Map<String, String> cidsOf(List<JsonNode> lines) {
        return lines.stream()
                .collect(Collectors.toMap(
                        line -> line.get("uri").asText(),
                        line -> line.get("cid").asText()));
    }

    public double metric(String series) {
        return ok(get(admin + "/metrics"))
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findFirst()
                .orElseThrow();
    }

    public void awaitCaughtUp(long seq) {
        eventually().untilAsserted(() -> {
            JsonNode status = status();
            assertThat(status.get("cursor").longValue()).as("%s", status).isGreaterThanOrEqualTo(seq);
            assertThat(status.get("caughtUp").booleanValue()).as("%s", status).isTrue();
        });
    }
}
