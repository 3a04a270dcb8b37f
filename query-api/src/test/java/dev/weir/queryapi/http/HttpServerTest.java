package dev.weir.queryapi.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Raw bytes on a socket, as no well-behaved client library would send them. */
class HttpServerTest {
    private final HttpServer server = new HttpServer(
            "test", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 4, request -> switch (request.path()) {
                case "/bug" -> throw new IllegalStateException("secret detail");
                case "/stream" ->
                    Response.streamed("text/plain", out -> {
                        out.write(new byte[100_000]);
                        if (request.find("fail").isPresent()) {
                            throw new IllegalStateException("halfway");
                        }
                    });
                default ->
                    Response.of(
                            200,
                            "text/plain",
                            Bytes.wrap(("<" + request.find("n").orElse("") + ">").getBytes(UTF_8)));
            });

    @AfterEach
    void stop() {
        server.close();
    }

    /** All that the server says until it hangs up. */
    private String exchange(String requests) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(requests.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static String last(String methodAndTarget) {
        return methodAndTarget + " HTTP/1.1\r\nConnection: close\r\n\r\n";
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() throws IOException {
        String requests = IntStream.range(0, 120)
                .mapToObj(n -> "GET /?n=" + n + " HTTP/1.1\r\n\r\n")
                .collect(Collectors.joining());
        String answers = exchange(requests + last("GET /?n=120"));
        assertThat(Pattern.compile("<(\\d+)>").matcher(answers).results().map(match -> Integer.valueOf(match.group(1))))
                .isEqualTo(IntStream.rangeClosed(0, 120).boxed().toList());
    }

    @Test
    void malformedAndOversizedRequestsAreRefusedWithTheirCause() throws IOException {
        assertThat(exchange("hello\r\n\r\n")).startsWith("HTTP/1.1 400").contains("not an HTTP request");
        assertThat(exchange(last("GET /?n=%zz"))).startsWith("HTTP/1.1 400").contains("n=%zz");
        assertThat(exchange("GET /" + "a".repeat(HttpLimits.MAX_LINE_BYTES))).startsWith("HTTP/1.1 414");
        assertThat(exchange("GET / HTTP/1.1\r\nA: " + "a".repeat(HttpLimits.MAX_HEADER_BYTES)))
                .startsWith("HTTP/1.1 431");
        assertThat(exchange("POST / HTTP/1.1\r\nConnection: close\r\nContent-Length: 999999\r\n\r\n"))
                .startsWith("HTTP/1.1 413");
    }

    @Test
    void unescapedUtf8AndOldClientsWork() throws IOException {
        assertThat(exchange("GET /?n=café;x HTTP/1.0\r\n\r\n")).endsWith("<café;x>");
    }

    @Test
    void headGetsNoBodyAndTheConnectionStaysInStep() throws IOException {
        assertThat(exchange("HEAD /?n=1 HTTP/1.1\r\n\r\nHEAD /stream HTTP/1.1\r\n\r\n" + last("GET /?n=2")))
                .doesNotContain("<1>", "\0")
                .endsWith("<2>");
    }

    @Test
    void aBugIsA500ThatGivesNothingAway() throws IOException {
        assertThat(exchange(last("GET /bug")))
                .startsWith("HTTP/1.1 500")
                .contains("InternalServerError")
                .doesNotContain("secret");
    }

    @Test
    void aStreamThatFailsDoesNotLookWhole() throws IOException {
        assertThat(exchange(last("GET /stream"))).endsWith("\r\n0\r\n\r\n");
        assertThat(exchange(last("GET /stream?fail=1")))
                .startsWith("HTTP/1.1 200")
                .doesNotEndWith("\r\n0\r\n\r\n");
    }
}
