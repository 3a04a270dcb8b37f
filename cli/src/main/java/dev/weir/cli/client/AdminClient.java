package dev.weir.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.Urls;
import dev.weir.cli.options.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Calls an admin port. Any failure is a {@link CommandException}, and so is a stop in the middle of a call. */
public final class AdminClient {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(5);
    private static final Duration GLANCE = Duration.ofMillis(2);
    private static final int MAX_ANSWER_BYTES = 32 * 1024 * 1024;

    private final URI base;
    private final StopSignal stop;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_LIMIT)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** The instance is starting, or its database is away. Asking again may help. */
    public static final class UnavailableException extends CommandException {
        private UnavailableException(String message) {
            super(message);
        }
    }

    /** The request itself is at fault. */
    public static final class RefusedException extends CommandException {
        private RefusedException(String message) {
            super(message);
        }
    }

    public AdminClient(URI base, StopSignal stop) {
        this.base = base;
        this.stop = stop;
    }

    /** A path with parameters, whose names and values take turns. A null value leaves its parameter out. */
    public URI url(String path, @Nullable Object... parameters) {
        URI url = Urls.join(base, path);
        for (int i = 0; i < parameters.length; i += 2) {
            Object value = parameters[i + 1];
            url = value == null ? url : Urls.withParameter(url, String.valueOf(parameters[i]), value);
        }
        return url;
    }

    public MapValue get(URI url) {
        return parse(text(open(url)));
    }

    public MapValue send(String method, URI url, byte[] body) {
        return parse(
                text(call(HttpRequest.newBuilder(url).method(method, HttpRequest.BodyPublishers.ofByteArray(body)))));
    }

    /** The body as it arrives. */
    InputStream open(URI url) {
        return call(HttpRequest.newBuilder(url));
    }

    private InputStream call(HttpRequest.Builder request) {
        CompletableFuture<HttpResponse<InputStream>> pending =
                http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        while (!pending.isDone()) {
            if (!stop.pause(GLANCE)) {
                throw new CommandException("Stopped.");
            }
        }
        HttpResponse<InputStream> answer;
        try {
            answer = pending.join();
        } catch (CompletionException e) {
            throw new CommandException("Weir does not answer at " + base
                    + (e.getCause() instanceof ConnectException ? ". Is it running?" : ": " + Supervisor.describe(e)));
        }
        if (answer.statusCode() / 100 == 2) {
            return answer.body();
        }
        String message =
                parse(text(answer.body())).findText("message").orElse(base + " answered " + answer.statusCode());
        throw answer.statusCode() == 503 ? new UnavailableException(message) : new RefusedException(message);
    }

    private String text(InputStream body) {
        try (body) {
            return new String(body.readNBytes(MAX_ANSWER_BYTES), UTF_8);
        } catch (IOException e) {
            throw new CommandException("The answer from " + base + " was cut short");
        }
    }

    private MapValue parse(String json) {
        try {
            return json.isEmpty() ? MapValue.builder().build() : DataJson.parseMap(json);
        } catch (DataException e) {
            throw new CommandException(base + " is not the admin port of a Weir");
        }
    }
}
