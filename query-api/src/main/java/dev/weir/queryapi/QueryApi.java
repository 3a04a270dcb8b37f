package dev.weir.queryapi;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.xrpc.PublicRoutes;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.RequestMetrics;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** The API role. It holds no state of its own, so any number of them can serve one database. */
public final class QueryApi implements AutoCloseable {

    private final LiveApps apps;
    private final HttpServer server;

    /** Starts listening. The database is one for reading, with a connection for each thread and one more. The function gives the public URL, once the port is known. */
    public QueryApi(
            InetSocketAddress address,
            int threads,
            IntFunction<URI> publicUrl,
            Database database,
            ApiLimits limits,
            MeterRegistry registry) {
        CompletableFuture<URI> url = new CompletableFuture<>();
        Queries queries = new Queries(Snapshots.of(database), Clock.systemUTC(), url::join);
        RequestMetrics metrics = new RequestMetrics(registry);
        apps = new LiveApps(database, metrics::follow);
        try {
            server = new HttpServer(
                    ApiLimits.PORT,
                    address,
                    threads,
                    new PublicRoutes(queries, apps, metrics, limits, registry),
                    limits.http(),
                    registry);
            url.complete(publicUrl.apply(server.port()));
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

    /** Stops listening, and returns when the requests in hand have been answered. */
    public void drain() {
        server.close();
    }

    @Override
    public void close() {
        server.close();
        apps.close();
    }
}
