package dev.weir.queryapi;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.xrpc.PublicRoutes;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetSocketAddress;

/** The API role. It holds no state of its own, so any number of them can serve one database. */
public final class QueryApi implements AutoCloseable {
    private final LiveApps apps;
    private final HttpServer server;

    /** Starts listening. The database is one for reading, with a connection for each thread and one more. */
    public QueryApi(InetSocketAddress address, int threads, Database database, MeterRegistry registry) {
        apps = new LiveApps(database);
        try {
            server = new HttpServer("api", address, threads, new PublicRoutes(database, apps, registry));
        } catch (RuntimeException e) {
            apps.close();
            throw e;
        }
    }

    public LiveApps apps() {
        return apps;
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
        apps.close();
    }
}
