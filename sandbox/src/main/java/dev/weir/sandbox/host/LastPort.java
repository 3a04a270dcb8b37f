package dev.weir.sandbox.host;

import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** Serves the network where it was served before, if that port is free: a viewer's session names its server's address. */
final class LastPort {
    private static final int THREADS = 4;

    private LastPort() {}

    /** The file is only a hint, so one that is missing or damaged does no harm. */
    static HttpServer serve(Path file, Handler handler) throws IOException {
        HttpServer server;
        try {
            server = serve(Integer.parseInt(Files.readString(file).strip()), handler);
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            server = serve(0, handler);
        }
        Files.writeString(file, server.port() + "\n");
        return server;
    }

    private static HttpServer serve(int port, Handler handler) {
        return new HttpServer(
                "sandbox", new InetSocketAddress(InetAddress.getLoopbackAddress(), port), THREADS, handler);
    }
}
