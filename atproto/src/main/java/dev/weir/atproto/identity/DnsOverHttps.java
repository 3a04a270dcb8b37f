package dev.weir.atproto.identity;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** TXT records from an endpoint of the JSON kind that Cloudflare and Google offer. */
public final class DnsOverHttps implements TxtResolver {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(4));
    private static final int NO_ERROR = 0;
    private static final int NO_SUCH_DOMAIN = 3;
    private static final int TXT = 16;

    private final GuardedHttpClient http;
    private final URI endpoint;

    public DnsOverHttps(GuardedHttpClient http, URI endpoint) {
        this.http = http;
        this.endpoint = endpoint;
    }

    @Override
    public CompletableFuture<Lookup<List<String>>> resolve(String name) {
        URI url = Urls.withParameter(Urls.withParameter(endpoint, "name", name), "type", "TXT");
        return Lookup.of(http.get(url, "application/dns-json", LIMITS), answer -> {
            JsonNode json = answer.json();
            int status = json.path("Status").asInt(-1);
            if (answer.status() != 200 || (status != NO_ERROR && status != NO_SUCH_DOMAIN)) {
                return new Lookup.Failed<>("the DNS endpoint answered " + answer.status() + ", DNS status " + status);
            }
            return new Lookup.Found<>(json.path("Answer")
                    .valueStream()
                    .filter(record -> record.path("type").asInt() == TXT)
                    .map(record -> unquote(record.path("data").asText()))
                    .toList());
        });
    }

    /** Some endpoints quote a record's text, and split a long one into several quoted strings. */
    private static String unquote(String data) {
        return data.length() >= 2 && data.startsWith("\"") && data.endsWith("\"")
                ? data.substring(1, data.length() - 1).replace("\" \"", "")
                : data;
    }
}
