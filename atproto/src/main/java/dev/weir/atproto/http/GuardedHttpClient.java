package dev.weir.atproto.http;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.ConnectionPool;
import okhttp3.Dispatcher;
import okhttp3.Dns;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * Fetches from hosts that strangers name. The policy is applied to the address that a socket connects to, so neither a
 * DNS answer nor a redirect gets round it, and every call has a cap on its size and its time.
 */
public final class GuardedHttpClient implements AutoCloseable {
    /**
     * What a call may cost.
     *
     * @param maxBytes of the body, after decompression
     * @param maxTime from the first connection to the last byte, redirects included
     */
    public record Limits(int maxBytes, Duration maxTime) {}

    /**
     * How a download ended.
     *
     * @param answer has a body only if its status is not 200
     * @param waitAsked how long the host wants no further call; zero if it does not say
     */
    public record Download(HttpAnswer answer, Duration waitAsked) {}

    private static final int MAX_ERROR_BYTES = 8192;
    private static final int MAX_REDIRECTS = 3;
    private static final int MAX_CALLS = 128;
    private static final int MAX_CALLS_PER_HOST = 32;

    private final OutboundPolicy policy;
    private final Set<HttpUrl> trustedOrigins;
    private final OkHttpClient trusting;
    private final OkHttpClient guarded;

    /** Makes a client. The policy does not apply to the origins of {@code trusted}, which the operator has named. */
    public GuardedHttpClient(OutboundPolicy policy, Collection<URI> trusted) {
        this.policy = policy;
        trustedOrigins = trusted.stream()
                .map(url -> origin(HttpUrl.get(url.toString().replaceFirst("^ws", "http"))))
                .collect(toSet());
        Dispatcher dispatcher = new Dispatcher(Executors.newCachedThreadPool(Threads.named("http")));
        dispatcher.setMaxRequests(MAX_CALLS);
        dispatcher.setMaxRequestsPerHost(MAX_CALLS_PER_HOST);
        trusting = new OkHttpClient.Builder()
                .dispatcher(dispatcher)
                .connectionPool(new ConnectionPool(2 * MAX_CALLS_PER_HOST, 1, TimeUnit.MINUTES))
                .proxy(Proxy.NO_PROXY) // through a proxy, the address that is checked would be the proxy's
                .followRedirects(false)
                .build();
        guarded = trusting.newBuilder()
                .dns(this::lookUp)
                .socketFactory(new GuardedSockets(policy))
                .build();
    }

    public OutboundPolicy policy() {
        return policy;
    }

    /** Fails with an {@link IOException} whose message names the cause, and never throws. */
    public CompletableFuture<HttpAnswer> get(URI url, String accept, Limits limits) {
        Exchange exchange = new Exchange(accept, limits);
        exchange.send(HttpUrl.parse(url.toString()), limits.maxTime().toNanos());
        return exchange.answer;
    }

    /**
     * Calls a procedure, on the caller's thread. No redirect is followed, so what is sent reaches this host alone.
     *
     * @param json null for no body
     * @param token null for none
     */
    public HttpAnswer post(URI url, @Nullable String json, @Nullable String token, Limits limits) throws IOException {
        HttpCall call = HttpCall.post(url, json == null ? null : HttpCall.json(json));
        HttpReply reply = send(token == null ? call : call.withHeader("Authorization", "Bearer " + token), limits);
        if (reply.status() / 100 == 3) {
            throw new IOException("the host answered with a redirect, which is not followed for a procedure");
        }
        return reply.answer();
    }

    /**
     * Sends any request, on the caller's thread. No redirect is followed, and only a GET or HEAD is ever repeated.
     *
     * @throws NotSentException if the host cannot have seen it; its cause may be a {@link ForbiddenHostException}
     */
    public HttpReply send(HttpCall call, Limits limits) throws IOException {
        HttpUrl url = HttpUrl.parse(call.url().toString());
        OkHttpClient client;
        try {
            client = clientFor(url);
        } catch (IOException e) {
            throw new NotSentException(e);
        }
        return new SingleSend().send(client, request(requireNonNull(url), "application/json"), call, limits);
    }

    static Bytes readBody(Response response, Limits limits) throws IOException {
        if (response.body().source().request(limits.maxBytes() + 1L)) {
            throw new IOException("the answer is longer than " + limits.maxBytes() + " bytes");
        }
        return Bytes.wrap(response.body().bytes());
    }

    /** Whether the operator has named this host. */
    public boolean trusts(URI url) {
        HttpUrl parsed = HttpUrl.parse(url.toString());
        return parsed != null && trustedOrigins.contains(origin(parsed));
    }

    /** Writes the body of a 200 to {@code sink}. It runs on the caller's thread, and takes no turn from {@link #get}. */
    public Download download(URI url, String accept, DownloadLimits limits, OutputStream sink) throws IOException {
        HttpUrl next = HttpUrl.parse(url.toString());
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            Call call = clientFor(next)
                    .newBuilder()
                    .readTimeout(limits.patience())
                    .build()
                    .newCall(request(requireNonNull(next), accept));
            // The read timeout alone would let headers trickle for ever.
            CompletableFuture<Boolean> answered = new CompletableFuture<>();
            var unused = answered.orTimeout(2 * limits.patience().toMillis(), TimeUnit.MILLISECONDS)
                    .exceptionally(late -> {
                        call.cancel();
                        return false;
                    });
            try (Response response = call.execute()) {
                answered.complete(true);
                String location = response.header("Location");
                if (!response.isRedirect() || location == null) {
                    return finish(response, limits, sink);
                }
                next = next.resolve(location);
            } catch (InterruptedIOException e) {
                throw new IOException("timed out after " + limits.patience().toSeconds() + " s of silence");
            } finally {
                answered.complete(true);
            }
        }
        throw new IOException("more than " + MAX_REDIRECTS + " redirects");
    }

    private static Download finish(Response response, DownloadLimits limits, OutputStream sink) throws IOException {
        Duration waitAsked = RateLimits.waitAsked(response.code(), response::header, Instant.now());
        byte[] error = {};
        if (response.code() == 200) {
            limits.checkSize(response.body().contentLength());
            limits.copy(response.body().byteStream(), sink);
        } else {
            response.body().source().timeout().deadline(limits.patience().toMillis(), TimeUnit.MILLISECONDS);
            error = response.body().byteStream().readNBytes(MAX_ERROR_BYTES);
        }
        return new Download(new HttpAnswer(response.code(), Bytes.wrap(error)), waitAsked);
    }

    private OkHttpClient clientFor(@Nullable HttpUrl url) throws IOException {
        if (url == null) {
            throw new IOException("the address is not an http or https URL");
        } else if (trustedOrigins.contains(origin(url))) {
            return trusting;
        } else if (!url.isHttps() && !policy.allowsPlainHttp()) {
            throw new ForbiddenHostException("plain http to " + url.host(), policy);
        }
        return guarded;
    }

    private static Request request(HttpUrl url, String accept) {
        return new Request.Builder()
                .url(url)
                .header("Accept", accept)
                .header("User-Agent", "weir")
                .build();
    }

    private List<InetAddress> lookUp(String name) throws UnknownHostException {
        if (!policy.allowsLookingUp(name)) {
            throw new ForbiddenHostException("calls to " + name, policy);
        }
        return Dns.SYSTEM.lookup(name);
    }

    private static HttpUrl origin(HttpUrl url) {
        return new HttpUrl.Builder()
                .scheme(url.scheme())
                .host(url.host())
                .port(url.port())
                .build();
    }

    @Override
    public void close() {
        trusting.dispatcher().cancelAll();
        trusting.dispatcher().executorService().shutdown();
        trusting.connectionPool().evictAll();
    }

    /** One request and its redirects. */
    private final class Exchange implements Callback {
        final CompletableFuture<HttpAnswer> answer = new CompletableFuture<>();
        private final String accept;
        private final Limits limits;
        private int redirects;

        Exchange(String accept, Limits limits) {
            this.accept = accept;
            this.limits = limits;
        }

        void send(@Nullable HttpUrl url, long nanosLeft) {
            try {
                Call call = clientFor(url).newCall(request(requireNonNull(url), accept));
                call.timeout().timeout(Math.max(1, nanosLeft), TimeUnit.NANOSECONDS);
                call.enqueue(this);
            } catch (IOException e) {
                answer.completeExceptionally(e);
            }
        }

        @Override
        public void onResponse(Call call, Response response) {
            try (response) {
                String location = response.header("Location");
                if (!response.isRedirect() || location == null) {
                    answer.complete(
                            new HttpAnswer(response.code(), readBody(response, limits), response.header("Date")));
                } else if (++redirects > MAX_REDIRECTS) {
                    throw new IOException("more than " + MAX_REDIRECTS + " redirects");
                } else {
                    long spent = response.receivedResponseAtMillis() - response.sentRequestAtMillis();
                    send(call.request().url().resolve(location), call.timeout().timeoutNanos() - spent * 1_000_000);
                }
            } catch (IOException e) {
                onFailure(call, e);
            } catch (RuntimeException e) {
                onFailure(call, new IOException(e));
            }
        }

        @Override
        public void onFailure(Call call, IOException failure) {
            answer.completeExceptionally(
                    failure instanceof InterruptedIOException
                            ? new IOException(
                                    "no whole answer within " + limits.maxTime().toMillis() + " ms")
                            : failure);
        }
    }
}
