package dev.weir.cli.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.WebSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Weir has no public stream yet, so a server of the same make stands in for it. */
class NginxStreamsTest {
    @Test
    void streamsPassAtOnceAndAnAbsentWeirIsA503(@TempDir Path folder) throws Exception {
        StopSignal received = new StopSignal();
        Handler streams = request -> request.headers().containsKey("upgrade")
                ? Response.webSocket(WebSocket::close)
                : Response.streamed("text/event-stream", out -> {
                    out.write("data: first\n\n".getBytes(UTF_8));
                    out.flush();
                    received.await();
                });
        HttpServer server = new HttpServer("streams", new InetSocketAddress("127.0.0.1", 0), 2, streams);
        try (server;
                Nginx nginx = Nginx.start(folder, server.port())) {
            try (Wire events = nginx.from("127.0.0.1").send(Wire.get("/subscribe/a"))) {
                assertThat(events.head().status()).isEqualTo(200);
                events.line();
                assertThat(events.line()).isEqualTo("data: first");
            } finally {
                received.raise();
            }
            String handshake = Wire.get(
                    "/subscribe/a",
                    "Connection: Upgrade",
                    "Upgrade: websocket",
                    "Sec-WebSocket-Version: 13",
                    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==");
            try (Wire socket = nginx.from("127.0.0.1").send(handshake)) {
                assertThat(socket.head().status()).isEqualTo(101);
                assertThat(socket.socket().getInputStream().read())
                        .as("a close frame")
                        .isEqualTo(0x88);
            }
            server.close();
            nginx.from("127.0.0.1").once(Wire.get("/")).isRefusal(503, "ServiceUnavailable", "did not answer");
        }
    }
}
