package dev.weir.cli.blobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;

/** An answer of the blob proxy. */
record Served(HttpResponse<byte[]> answer) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Names and values of headers take turns. */
    static CompletableFuture<Served> later(String method, Object url, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url.toString()))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(Client.PATIENCE);
        if (headers.length > 0) {
            request.headers(headers);
        }
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .thenApply(Served::new);
    }

    static Served get(Object url, String... headers) {
        return later("GET", url, headers).join();
    }

    int status() {
        return answer.statusCode();
    }

    String header(String name) {
        return answer.headers().firstValue(name).orElse(null);
    }

    byte[] body() {
        return answer.body();
    }

    String text() {
        return new String(body(), UTF_8);
    }

    /** Such as {@code 404 BlobNotFound}, or just the status if it is no error. */
    String outcome() {
        return status() < 400
                ? "" + status()
                : status() + " " + Json.parse(text()).path("error").asText();
    }
}
