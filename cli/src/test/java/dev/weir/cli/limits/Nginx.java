package dev.weir.cli.limits;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weir.cli.harness.Program;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The installed nginx with {@code deploy/nginx/weir.conf}, changed only in its ports and its certificate. */
record Nginx(Program program, int port, SSLContext tls) implements AutoCloseable {
    /** The address that it calls Weir from. */
    static final String ADDRESS = "127.0.0.2";

    private static final Path PROGRAM = Path.of("/usr/sbin/nginx");

    static Nginx start(Path folder, int upstream) throws IOException, GeneralSecurityException {
        assumeTrue(
                Boolean.getBoolean("weir.reference.required")
                        || (Files.isExecutable(PROGRAM)
                                && Programs.onPath("openssl").isPresent()),
                "nginx or openssl is not installed");
        Path certificate = folder.resolve("fullchain.pem");
        Program openssl = Program.start(
                folder,
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-nodes",
                "-subj",
                "/CN=weir.example.com",
                "-out",
                certificate,
                "-keyout",
                folder.resolve("privkey.pem"));
        assertThat(openssl.awaitExit()).as(openssl.output()).isZero();

        int port;
        String site;
        try (ServerSocket secure = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket plain = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = secure.getLocalPort();
            site = Files.readString(Path.of(System.getProperty("weir.root"), "deploy/nginx/weir.conf"))
                    .replace("127.0.0.1:8080", "127.0.0.1:" + upstream)
                    .replaceAll("listen \\[::].*", "")
                    .replace("listen 443 ", "listen 127.0.0.1:" + port + " ")
                    .replace("listen 80;", "listen 127.0.0.1:" + plain.getLocalPort() + ";")
                    .replace("/etc/letsencrypt/live/weir.example.com/", "");
        }
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(kind -> kind + "_temp_path " + kind + ";")
                .collect(joining(" "));
        Path config = Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid; error_log stderr notice; events {}
                http { access_log off; proxy_bind %s; %s
                %s
                }""".formatted(ADDRESS, temporary, site));
        Program program = Program.start(folder, PROGRAM, "-p", folder, "-c", config, "-e", "stderr");
        program.awaitMatch("(getrlimit)");
        return new Nginx(program, port, trusting(certificate));
    }

    private static SSLContext trusting(Path certificate) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (InputStream in = Files.newInputStream(certificate)) {
            store.setCertificateEntry(
                    "weir", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        return tls;
    }

    Wire from(String client) throws IOException {
        return new Wire(
                tls.getSocketFactory().createSocket(Wire.open(client, port).socket(), "weir.example.com", port, true));
    }

    @Override
    public void close() {
        program.close();
    }
}
