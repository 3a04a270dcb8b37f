package dev.weir.queryapi.http;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Quoting;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshakerFactory;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request and its answer. */
final class Exchange {
    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);
    private static final int MAX_PARAMETERS = 1024;
    private static final int CHUNK_BYTES = 32 * 1024;

    private final Connection connection;
    private final Channel channel;
    private final FullHttpRequest head;
    private final Handler handler;
    private final Bytes body;
    private final boolean keepAlive;

    /** Keeps a copy of the request, and none of its buffers. */
    Exchange(Connection connection, Channel channel, FullHttpRequest request, Handler handler) {
        this.connection = connection;
        this.channel = channel;
        this.handler = handler;
        head = request.replace(Unpooled.EMPTY_BUFFER);
        body = Bytes.wrap(ByteBufUtil.getBytes(request.content()));
        keepAlive = request.decoderResult().isSuccess()
                && request.protocolVersion().equals(HttpVersion.HTTP_1_1)
                && HttpUtil.isKeepAlive(request);
    }

    /** Runs on a worker. */
    void run() {
        Response response;
        try {
            response = handler.handle(parse());
        } catch (HttpError e) {
            response = e.toResponse();
        } catch (RuntimeException e) {
            LOG.error("Answering {} failed", Quoting.quote(head.uri()), e);
            response =
                    new HttpError(500, "InternalServerError", "The server failed. Its log has the cause.").toResponse();
        }
        send(response);
    }

    private Request parse() {
        Throwable malformed = head.decoderResult().cause();
        if (malformed instanceof TooLongHttpLineException) {
            throw new HttpError(414, "InvalidRequest", "A URL may have " + HttpServer.MAX_LINE_BYTES + " bytes");
        } else if (malformed instanceof TooLongHttpHeaderException) {
            throw new HttpError(
                    431, "InvalidRequest", "The headers may have " + HttpServer.MAX_HEADER_BYTES + " bytes");
        } else if (malformed != null) {
            throw HttpError.invalidRequest("This is not an HTTP request");
        }
        Map<String, String> headers = new HashMap<>();
        head.headers()
                .forEach(header -> headers.merge(
                        header.getKey().toLowerCase(Locale.ROOT), header.getValue(), (a, b) -> a + ", " + b));
        // Netty reads the line as Latin-1, and some clients send UTF-8 without escaping it.
        String target = new String(head.uri().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        QueryStringDecoder uri = new QueryStringDecoder(target, StandardCharsets.UTF_8, true, MAX_PARAMETERS, true);
        try {
            return new Request(head.method().name(), uri.path(), uri.parameters(), headers, body);
        } catch (IllegalArgumentException e) {
            throw HttpError.invalidRequest("The URL has a % that is not followed by two hexadecimal digits: "
                    + Quoting.quote(brokenPart(target)));
        }
    }

    private static String brokenPart(String target) {
        return Arrays.stream(target.split("[?&]", -1))
                .filter(Pattern.compile("%(?!\\p{XDigit}{2})").asPredicate())
                .findFirst()
                .orElse(target);
    }

    void send(Response response) {
        HttpResponseStatus status = HttpResponseStatus.valueOf(response.status());
        if (response.body() instanceof Response.Whole whole) {
            HttpResponse answer = new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1,
                    status,
                    Unpooled.wrappedBuffer(whole.bytes().toArray()));
            HttpUtil.setContentLength(answer, whole.bytes().length());
            finish(withHeaders(answer, response));
        } else if (response.body() instanceof Response.Streamed streamed) {
            HttpResponse answer = new DefaultHttpResponse(HttpVersion.HTTP_1_1, status);
            HttpUtil.setTransferEncodingChunked(answer, head.protocolVersion().equals(HttpVersion.HTTP_1_1));
            stream(withHeaders(answer, response), streamed.writer());
        } else {
            channel.eventLoop().execute(() -> upgrade(((Response.Upgrade) response.body()).listener()));
        }
    }

    private HttpResponse withHeaders(HttpResponse answer, Response response) {
        answer.headers().set("X-Content-Type-Options", "nosniff");
        handler.commonHeaders().forEach(answer.headers()::set);
        response.headers().forEach(answer.headers()::set);
        if (!keepAlive) {
            answer.headers().set(HttpHeaderNames.CONNECTION, "close");
        }
        return answer;
    }

    private void stream(HttpResponse answer, Response.StreamWriter writer) {
        try {
            BlockingWrites.write(channel, answer);
            if (!head.method().equals(HttpMethod.HEAD)) {
                OutputStream out = new BufferedOutputStream(new Chunks(), CHUNK_BYTES);
                writer.write(out);
                out.flush();
            }
            finish(LastHttpContent.EMPTY_LAST_CONTENT);
        } catch (IOException e) {
            hangUp(channel);
        } catch (RuntimeException e) {
            LOG.warn("The answer to {} was cut short: {}", Quoting.quote(head.uri()), Supervisor.describe(e));
            hangUp(channel);
        }
    }

    private void finish(Object last) {
        connection.answering();
        channel.writeAndFlush(last).addListener(written -> {
            if (written.isSuccess() && keepAlive) {
                connection.readNext(channel);
            } else {
                hangUp(channel);
            }
        });
    }

    private void upgrade(Consumer<WebSocket> listener) {
        WebSocketServerHandshaker handshaker =
                head.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13", false)
                        ? new WebSocketServerHandshakerFactory(head.uri(), null, false).newHandshaker(head)
                        : null;
        try {
            if (handshaker != null && channel.isActive()) {
                handshaker.handshake(channel, head).addListener(done -> {
                    if (done.isSuccess()) {
                        channel.pipeline().replace(connection, "control", new WebSocket.ControlFrames());
                        channel.config().setAutoRead(true);
                        listener.accept(new WebSocket(channel));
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
