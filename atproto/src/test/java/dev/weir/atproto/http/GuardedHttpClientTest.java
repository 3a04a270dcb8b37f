package dev.weir.atproto.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardedHttpClientTest {
    @AutoClose
    private final MockHost host = new MockHost();

    @AutoClose
    private final MockHost other = new MockHost();

    private static String get(OutboundPolicy policy, List<URI> trusted, URI url) {
        try (GuardedHttpClient client = new GuardedHttpClient(policy, trusted)) {
            return client.get(url, "*/*", new GuardedHttpClient.Limits(1000, Duration.ofSeconds(2)))
                    .handle((answer, failure) -> failure == null ? answer.text() : failure.getMessage())
                    .join();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://127.0.0.1", "https://127.0.0.1", "https://localhost", "https://[::ffff:127.0.0.1]"})
    void aStrangerCannotPointAtThisMachine(String origin) {
        assertThat(get(OutboundPolicy.PUBLIC, List.of(), URI.create(origin + ":" + host.port())))
                .startsWith("--outbound public does not allow");
        assertThat(host.requests).isEmpty();
    }

    @Test
    void trustCoversOneOriginAndNotWhereItRedirectsTo() {
        host.answer("/here", 200, "fine");
        host.redirect("/near", "/here");
        host.redirect("/away", "https://127.0.0.1:" + other.port());
        List<URI> trusted = List.of(host.url(""));

        assertThat(get(OutboundPolicy.PUBLIC, trusted, host.url("/near"))).isEqualTo("fine");
        assertThat(get(OutboundPolicy.PUBLIC, trusted, host.url("/away"))).contains("does not allow");
        assertThat(other.requests).isEmpty();
    }

    @Test
    void redirectsEnd() {
        host.redirect("/loop", "/loop");
        host.redirect("/odd", "gopher://localhost");
        assertThat(get(OutboundPolicy.LOOPBACK, List.of(), host.url("/loop"))).isEqualTo("more than 3 redirects");
        assertThat(get(OutboundPolicy.LOOPBACK, List.of(), host.url("/odd"))).contains("not an http or https URL");
    }

    @Test
    void sizeIsCappedAfterDecompression() {
        host.on("/bomb", exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream body = new GZIPOutputStream(exchange.getResponseBody())) {
                body.write(new byte[100_000]);
            }
        });
        assertThat(get(OutboundPolicy.LOOPBACK, List.of(), host.url("/bomb")))
                .isEqualTo("the answer is longer than 1000 bytes");
    }

    @Test
    void anAnswerThatNeverEndsTimesOut() {
        host.on("/stall", exchange -> exchange.sendResponseHeaders(200, 10));
        assertThat(get(OutboundPolicy.LOOPBACK, List.of(), host.url("/stall")))
                .isEqualTo("no whole answer within 2000 ms");
    }

    /** The policy is asked about these addresses; nothing is sent to them. */
    @ParameterizedTest
    @CsvSource({
        "93.184.216.34,true",
        "2606:2800:220:1::1,true",
        "172.32.0.1,true",
        "172.31.255.255,false",
        "10.1.2.3,false",
        "100.64.0.1,false",
        "169.254.0.1,false",
        "192.168.0.1,false",
        "0.0.0.0,false",
        "255.255.255.255,false",
        "::,false",
        "fd00::1,false",
        "fe80::1,false",
        "64:ff9b::a00:1,false",
        "2002:a00:1::,false"
    })
    void onlyGlobalAddressesArePublic(String address, boolean isPublic) {
        InetAddress parsed = AddressRange.parse(address).base();
        assertThat(OutboundPolicy.PUBLIC.allows(parsed)).isEqualTo(isPublic);
        assertThat(OutboundPolicy.LOOPBACK.allows(parsed)).isFalse();
    }

    @Test
    void theLoopbackPolicyLooksUpNoOtherName() {
        assertThat(OutboundPolicy.LOOPBACK.allowsLookingUp("localhost")).isTrue();
        assertThat(OutboundPolicy.LOOPBACK.allowsLookingUp("localhost.example.com"))
                .isFalse();
    }
}
