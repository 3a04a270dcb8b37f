package dev.weir.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.admin.access.AdminPassword;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.repo.Spool;
import dev.weir.cli.options.CommandException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Calls an admin port. Any failure is a {@link CommandException}, and so is a stop in the middle of a call. */
public final class AdminClient {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(5);
    private static final Duration GLANCE = Duration.ofMillis(1);
    private static final int MAX_ANSWER_BYTES = 32 * 1024 * 1024;

    private final URI base;
    private final @Nullable AdminPassword password;
    private final StopSignal stop;
    private final ExecutorService caller = Executors.newCachedThreadPool(Threads.named("admin-call"));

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

    public AdminClient(URI base, @Nullable AdminPassword password, StopSignal stop) {
        this.password = password;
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
        return parse(text(call(method, url, Body.of(body))));
    }

    /** Posts a file, without holding it in memory. */
    public MapValue upload(URI url, Spool file) {
        return parse(text(call("POST", url, new Body(file.length(), file::copyTo))));
    }

    private record Body(long length, Content content) {
        static Body of(byte[] bytes) {
            return new Body(bytes.length, out -> out.write(bytes));
        }
    }

    private interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The body as it arrives. */
    InputStream open(URI url) {
        return call("GET", url, Body.of(new byte[0]));
    }

    /** Reads a streamed answer. */
    @FunctionalInterface
    public interface StreamReader {
        void read(InputStream body) throws IOException;
    }

    /** A client of the same instance that another signal stops. */
    public AdminClient until(StopSignal other) {
        return new AdminClient(base, password, other);
    }

    /** Hands the answer to {@code reader} as it arrives, and hangs up if that leaves some of it unread. */
    public void post(URI url, byte[] body, StreamReader reader) throws IOException {
        read(call("POST", url, Body.of(body)), reader);
    }

    /** After a stop, the reader's next read fails. */
    void read(InputStream body, StreamReader reader) throws IOException {
        try (body) {
            reader.read(new FilterInputStream(body) {
                @Override
                public int read(byte[] bytes, int offset, int length) throws IOException {
                    if (stop.isRaised()) {
                        throw new IOException("stopped");
                    }
                    return super.read(bytes, offset, length);
                }
            });
        }
    }

    private record Answer(int statusCode, InputStream body) {}

    /** The JDK's older client, because the newer takes half a second to start. */
    private Answer exchange(String method, URI url, Body body) {
        try {
            HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout((int) CONNECT_LIMIT.toMillis());
            connection.setRequestMethod(method);
            connection.setInstanceFollowRedirects(false); // the password is for this address only
            if (password != null) {
                connection.setRequestProperty("Authorization", password.authorization());
            }
            if (!method.equals("GET")) {
                connection.setDoOutput(true);
                connection.setFixedLengthStreamingMode(
                        body.length()); // which also keeps it from sending the request twice
                body.content().writeTo(connection.getOutputStream());
            }
            int status = connection.getResponseCode();
            return new Answer(
                    status,
                    status / 100 == 2
                            ? connection.getInputStream()
                            : requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream()));
        } catch (IOException e) {
            throw new CompletionException(e);
        }
    }

    private InputStream call(String method, URI url, Body body) {
        CompletableFuture<Answer> pending = CompletableFuture.supplyAsync(() -> exchange(method, url, body), caller);
        while (!pending.isDone()) {
            if (!stop.pause(GLANCE)) {
                throw new CommandException("Stopped.");
            }
        }
        Answer answer;
        try {
            answer = pending.join();
        } catch (CompletionException e) {
            throw new CommandException("Weir does not answer at " + base
                    + (e.getCause() instanceof ConnectException ? ". Is it running?" : ": " + Supervisor.describe(e)));
        }
        if (answer.statusCode() / 100 == 2) {
            return answer.body();
        }
        if (answer.statusCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new CommandException("The Weir at " + base
                    + (password == null ? " needs its admin password." : " has another admin password.")
                    + " Give it by --admin-password-file, --admin-password or WEIR_ADMIN_PASSWORD.");
        }
        String message =
                parse(text(answer.body())).findText("message").orElse(base + " answered " + answer.statusCode());
        if (url.equals(url("/status")) && answer.statusCode() == HttpURLConnection.HTTP_NOT_FOUND) {
            throw notAnAdminPort();
        }
        throw answer.statusCode() == 503 ? new UnavailableException(message) : new RefusedException(message);
    }

    private String text(InputStream body) {
        try (body) {
            return new String(body.readNBytes(MAX_ANSWER_BYTES), UTF_8);
        } catch (IOException e) {
            throw new CommandException(
                    "The answer from " + base + " was cut short. See whether that Weir still runs, and try again.");
        }
    }

    private MapValue parse(String json) {
        try {
            return json.isEmpty() ? MapValue.builder().build() : DataJson.parseMap(json);
        } catch (DataException e) {
            throw notAnAdminPort();
        }
    }

    private CommandException notAnAdminPort() {
        return new CommandException(
                base + " is not the admin port of a Weir. Give --admin the port that weir run has as --admin-port.");
    }
}
