package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.repo.Spool;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendTest {
    private static final GuardedHttpClient.Limits LIMITS = new GuardedHttpClient.Limits(1000, Duration.ofSeconds(20));

    @AutoClose
    private final MockHost host = new MockHost();

    @AutoClose
    private final GuardedHttpClient client = new GuardedHttpClient(OutboundPolicy.LOOPBACK, List.of());

    @Test
    void sendsAFileWithHeadersAndReturnsTheAnswersHeaders(@TempDir Path folder) throws IOException {
        host.on("/echo", exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders().add("Seen", exchange.getRequestMethod());
            exchange.getResponseHeaders()
                    .add("Seen", exchange.getRequestHeaders().getFirst("Content-Type"));
            exchange.getResponseHeaders()
                    .add("Seen", exchange.getRequestHeaders().getFirst("DPoP"));
            exchange.sendResponseHeaders(201, body.length);
            exchange.getResponseBody().write(body);
        });
        Spool sound = new Spool(folder);
        sound.write("sound".getBytes(UTF_8));
        HttpCall.Body file = new HttpCall.Spooled("audio/wav", sound);

        HttpReply reply = client.send(new HttpCall("PUT", host.url("/echo"), Map.of("DPoP", "proof"), file), LIMITS);

        assertThat(reply.status()).isEqualTo(201);
        assertThat(reply.header("SEEN")).contains("PUT, audio/wav, proof");
        assertThat(reply.answer().text()).isEqualTo("sound");
    }

    @Test
    void followsNoRedirect() throws IOException {
        host.redirect("/here", "/there");
        assertThat(client.send(HttpCall.get(host.url("/here")), LIMITS).header("Location"))
                .contains("/there");
        assertThat(host.requests).hasSize(1);
    }

    @Test
    void aPostWhoseAnswerIsLostIsNotRepeated() throws IOException {
        host.answer("/warm", 200, "a connection that is reused is one that OkHttp retries on");
        host.on("/lost", exchange -> {
            exchange.getRequestBody().readAllBytes();
            exchange.close();
        });
        client.send(HttpCall.get(host.url("/warm")), LIMITS);

        assertThatThrownBy(() -> client.send(HttpCall.post(host.url("/lost"), HttpCall.json("{}")), LIMITS))
                .isInstanceOf(IOException.class)
                .isNotInstanceOf(NotSentException.class);
        assertThat(host.requests).hasSize(2);
    }

    @Test
    void aForbiddenCallIsKnownNotToHaveBeenSent() {
        try (GuardedHttpClient strict = new GuardedHttpClient(OutboundPolicy.PUBLIC, List.of())) {
            assertThatThrownBy(() -> strict.send(HttpCall.get(URI.create("https://127.0.0.1:" + host.port())), LIMITS))
                    .isInstanceOf(NotSentException.class)
                    .hasMessageStartingWith("--outbound public does not allow");
        }
        assertThat(host.requests).isEmpty();
    }
}
