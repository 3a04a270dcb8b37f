package dev.weir.bench.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.bench.harness.Http;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A PLC directory for the library's accounts, which signs their service tokens too. It sends other DIDs on to a lab. */
public final class Viewers implements AutoCloseable {
    private static final PrivateKey KEY =
            new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of("bench".getBytes(UTF_8))));

    private final HttpServer server;
    private final String lab;

    public Viewers(String lab) throws IOException {
        this.lab = lab;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** It can be used once, within a minute. */
    public static String token(Did viewer, String service, Nsid method) {
        return ServiceToken.sign(KEY, viewer, service, method, Instant.now());
    }

    /** As their PDS it is always down, so that no audit can change them. */
    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String did = exchange.getRequestURI().getPath().substring(1);
            if (did.startsWith(Names.DID_PREFIX)) {
                byte[] document = Http.JSON.writeValueAsBytes(Map.of(
                        "id",
                        did,
                        "verificationMethod",
                        List.of(Map.of(
                                "id",
                                "#atproto",
                                "type",
                                "Multikey",
                                "publicKeyMultibase",
                                KEY.publicKey().multikey())),
                        "service",
                        List.of(Map.of(
                                "id", "#atproto_pds", "type", "AtprotoPersonalDataServer", "serviceEndpoint", url()))));
                exchange.sendResponseHeaders(200, document.length);
                exchange.getResponseBody().write(document);
            } else {
                exchange.getResponseHeaders().add("Location", lab + "/" + did);
                exchange.sendResponseHeaders(did.startsWith("did:") ? 302 : 503, -1);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
