package dev.weir.queryapi.http;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Quoting;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpContentException;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshakerFactory;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request and its answer. */
final class Exchange {
    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);
    private static final int CHUNK_BYTES = 32 * 1024;

    private final Port port;
    private final Connection connection;
    private final SocketChannel channel;
    private final FullHttpRequest head;
    private final Bytes body;
    private final @Nullable Upload upload;
    private final long weight;
    private @Nullable Request parsed;
    private Map<String, String> admission = Map.of();

    /** Keeps a copy of the request, and none of its buffers. The weight is the memory that it takes. */
    Exchange(
            Port port,
            Connection connection,
            SocketChannel channel,
            HttpRequest request,
            @Nullable Upload upload,
            long weight) {
        this.port = port;
        this.connection = connection;
        this.channel = channel;
        this.upload = upload;
        this.weight = weight;
        head = new DefaultFullHttpRequest(
                request.protocolVersion(),
                request.method(),
                request.uri(),
                Unpooled.EMPTY_BUFFER,
                request.headers(),
                EmptyHttpHeaders.INSTANCE);
        head.setDecoderResult(request.decoderResult());
        body = Bytes.wrap(
                request instanceof FullHttpRequest whole ? ByteBufUtil.getBytes(whole.content()) : new byte[0]);
    }

    /** Answers what needs no worker, so that no refusal waits in the queue, and queues the rest. */
    void admit() {
        try {
            Request request = parse();
            parsed = request;
            admission = port.handler.admit(request, channel.remoteAddress().getAddress());
            if (port.handler.isInstant(request)) {
                run(() -> port.handler.handle(request));
            } else {
                queue(() -> port.handler.handle(request));
            }
        } catch (HttpError e) {
            refuse(e);
        }
    }

    private void queue(Supplier<Response> work) {
        connection.queue(port.workersFor(requireNonNull(parsed)), () -> run(work), weight, this::shed);
    }

    /** No worker is to be had. */
    private void shed() {
        if (channel.isActive()) {
            port.count(Limit.OVERLOAD);
            refuse(HttpError.unavailable("The server has too many requests. Try again."));
        }
    }

    private void refuse(HttpError error) {
        Response refusal = error.toResponse();
        if (parsed != null) {
            port.handler.noteRefusal(parsed, refusal);
        }
        send(refusal);
    }

    private void run(Supplier<Response> work) {
        boolean isAnswered = false;
        try {
            send(answer(work));
            isAnswered = true;
        } finally {
            if (!isAnswered) {
                hangUp(channel); // nothing else would: a connection has no deadline while a worker has it
            }
        }
    }

    private Response answer(Supplier<Response> work) {
        try {
            return work.get();
        } catch (HttpError e) {
            return e.toResponse();
        } catch (RuntimeException e) {
            LOG.error("Answering {} failed", Quoting.quote(head.uri()), e);
            return new HttpError(500, "InternalServerError", "The server failed. Its log has the cause.").toResponse();
        }
    }

    private Request parse() {
        Throwable malformed = head.decoderResult().cause();
        if (malformed instanceof TooLongHttpLineException) {
            throw tooLarge(Limit.REQUEST_LINE, 414, "A URL may have " + HttpLimits.MAX_LINE_BYTES + " bytes");
        } else if (malformed instanceof TooLongHttpHeaderException
                || head.headers().size() > HttpLimits.MAX_HEADERS + 1) { // one is the Content-Length that Netty adds
            throw tooLarge(
                    Limit.HEADERS,
                    431,
                    "A request may have " + HttpLimits.MAX_HEADERS + " headers, of " + HttpLimits.MAX_HEADER_BYTES
                            + " bytes in all");
        } else if (malformed instanceof TooLongHttpContentException) {
            port.count(Limit.BODY);
            throw new HttpError(413, "PayloadTooLarge", "A body may have " + port.handler.maxBodyBytes() + " bytes");
        } else if (malformed != null) {
            throw HttpError.invalidRequest("This is not an HTTP request");
        } else if (head.uri().chars().filter(letter -> letter == '&').count() >= HttpLimits.MAX_PARAMETERS) {
            throw tooLarge(Limit.REQUEST_LINE, 414, "A URL may have " + HttpLimits.MAX_PARAMETERS + " parameters");
        }
        Map<String, String> headers = new HashMap<>();
        head.headers()
                .forEach(header -> headers.merge(
                        header.getKey().toLowerCase(Locale.ROOT), header.getValue(), (a, b) -> a + ", " + b));
        // Netty reads the line as Latin-1, and some clients send UTF-8 without escaping it.
        String target = new String(head.uri().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        QueryStringDecoder uri =
                new QueryStringDecoder(target, StandardCharsets.UTF_8, true, HttpLimits.MAX_PARAMETERS, true);
        try {
            return new Request(
                    head.method().name(),
                    uri.path(),
                    uri.parameters(),
                    headers,
                    body,
                    upload,
                    channel.remoteAddress().getAddress());
        } catch (IllegalArgumentException e) {
            throw HttpError.invalidRequest("The URL has a % that is not followed by two hexadecimal digits: "
                    + Quoting.quote(brokenPart(target)));
        }
    }

    private HttpError tooLarge(Limit limit, int status, String message) {
        port.count(limit);
        return new HttpError(status, "InvalidRequest", message);
    }

    private static String brokenPart(String target) {
        return Arrays.stream(target.split("[?&]", -1))
                .filter(Pattern.compile("%(?!\\p{XDigit}{2})").asPredicate())
                .findFirst()
                .orElse(target);
    }

    private void send(Response response) {
        if (response.body() instanceof Response.Deferred later) {
            var unused = later.ready().whenComplete((value, failure) -> connection.later(() -> queue(later.rest())));
            return;
        } else if (response.body() instanceof Response.Upgrade upgrade) {
            connection.later(() -> upgrade(() -> upgrade.listener().accept(new WebSocket(channel))));
            return;
        } else if (response.body() instanceof Response.Pushed pushed
                && head.headers().containsValue(HttpHeaderNames.UPGRADE, "websocket", true)) {
            connection.later(() -> upgrade(() -> connection.push(pushed.listener())));
            return;
        }
        boolean keepAlive = !port.isDraining
                && !(response.body() instanceof Response.Pushed)
                && (upload == null || upload.isWhole())
                && head.decoderResult().isSuccess()
                && head.protocolVersion().equals(HttpVersion.HTTP_1_1)
                && HttpUtil.isKeepAlive(head);
        HttpResponse answer = port.headOf(response, keepAlive);
        admission.forEach((name, value) -> {
            if (name.equals("Vary")) {
                answer.headers().add(name, value);
            } else {
                answer.headers().set(name, value);
            }
        });
        if (response.body() instanceof Response.Whole whole) {
            connection.send(answer, new Payload.InMemory(whole.bytes()), keepAlive);
        } else if (response.body() instanceof Response.FilePart part) {
            connection.send(
                    answer,
                    new Payload.OnDisk(
                            head.method().equals(HttpMethod.HEAD) ? new Response.FilePart(part.file(), 0, 0) : part),
                    keepAlive);
        } else {
            HttpUtil.setTransferEncodingChunked(answer, head.protocolVersion().equals(HttpVersion.HTTP_1_1));
            if (response.body() instanceof Response.Pushed pushed) {
                connection.later(() -> connection.pushEvents(answer, pushed.listener()));
            } else {
                stream(answer, ((Response.Streamed) response.body()).writer(), keepAlive);
            }
        }
    }

    private void stream(HttpResponse answer, Response.StreamWriter writer, boolean keepAlive) {
        try {
            BlockingWrites.write(channel, answer);
            if (!head.method().equals(HttpMethod.HEAD)) {
                OutputStream out = new BufferedOutputStream(new Chunks(), CHUNK_BYTES);
                writer.write(out);
                out.flush();
            }
            connection.send(null, new Payload.InMemory(Bytes.wrap(new byte[0])), keepAlive);
        } catch (SocketTimeoutException e) {
            port.count(Limit.SLOW_ANSWER);
            hangUp(channel);
        } catch (IOException e) {
            hangUp(channel);
        } catch (RuntimeException e) {
            LOG.warn("The answer to {} was cut short: {}", Quoting.quote(head.uri()), Supervisor.describe(e));
            hangUp(channel);
        }
    }

    private void upgrade(Runnable then) {
        WebSocketServerHandshaker handshaker =
                head.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13", false)
                        ? new WebSocketServerHandshakerFactory(head.uri(), null, false).newHandshaker(head)
                        : null;
        try {
            if (handshaker != null && channel.isActive()) {
                handshaker.handshake(channel, head).addListener(done -> {
                    if (done.isSuccess()) {
                        connection.becomeWebSocket();
                        then.run();
                    } else {
                        hangUp(channel);
                    }
                });
                return;
            }
        } catch (WebSocketHandshakeException e) {
            LOG.debug("A WebSocket handshake failed", e);
        }
        send(new HttpError(426, "InvalidRequest", "This route needs a WebSocket").toResponse());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // nothing can be done about a close that fails
    static void hangUp(Channel channel) {
        channel.close();
    }

    private final class Chunks extends OutputStream {
        @Override
        public void write(int single) throws IOException {
            write(new byte[] {(byte) single}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            BlockingWrites.write(channel, new DefaultHttpContent(Unpooled.copiedBuffer(bytes, offset, length)));
        }
    }
}
