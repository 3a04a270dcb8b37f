package dev.weir.cli.instance;

import dev.weir.oauth.SignIn;
import dev.weir.oauth.writes.FirstBackfill;
import dev.weir.oauth.writes.UploadRoute;
import dev.weir.oauth.writes.WriteRoute;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.blobs.BlobRoute;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.http.html.Stylesheet;
import dev.weir.queryapi.live.Seats;
import dev.weir.queryapi.live.SubscribeRoute;
import dev.weir.queryapi.live.Subscriptions;
import dev.weir.queryapi.port.PublicPort;
import dev.weir.queryapi.port.RequestMetrics;
import dev.weir.queryapi.records.GetRecordRoute;
import dev.weir.queryapi.revisions.RevisionWatch;
import dev.weir.queryapi.service.DidDocumentRoute;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.viewers.ServiceTokens;
import dev.weir.queryapi.viewers.Viewers;
import dev.weir.queryapi.xrpc.OpenApiRoute;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.QueryRoute;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The public port with all its routes. It holds no state of its own, so any number can serve one database. */
record ApiRole(HttpServer server, LiveApps apps) {
    private static final int THREADS = Math.min(4 * Runtime.getRuntime().availableProcessors(), 32);

    static ApiRole start(Wiring wiring, StratosRole stratos) {
        ApiLimits limits = wiring.server().limits();
        MeterRegistry registry = wiring.metrics();
        Resources resources = wiring.resources();
        Supplier<Service> service = wiring.service()::join;
        Clock clock = Clock.systemUTC();
        Database database = resources.keep(wiring.servers()
                .at(wiring.roles().replica())
                .forQueries(THREADS + 1 + Subscriptions.CONNECTIONS, limits.statementTime())
                .measuredBy(registry));
        RequestMetrics metrics = new RequestMetrics(registry);
        LiveApps apps = resources.keep(new LiveApps(database, metrics::follow));
        Readers readers = stratos.readers(apps);
        Origins origins = new Origins(service, wiring.features().origins());
        Database primary = wiring.forWriting("sessions", 4);
        SignIn signIn = resources.keep(
                SignInWiring.start(wiring, database, primary, origins, apps, new FirstBackfill(primary)));
        Viewers viewers = new Viewers(
                new ServiceTokens(service, wiring.identities().documents(), wiring.services(), clock),
                signIn.cookies());
        RevisionWatch revisions = resources.keep(new RevisionWatch(database, apps, registry));
        Queries queries =
                new Queries(Snapshots.of(database), clock, () -> service.get().url(), readers);

        List<Route> routes = new ArrayList<>();
        routes.add(new OpenApiRoute(apps));
        routes.add(new DidDocumentRoute(service, wiring.keys()));
        routes.add(new GetRecordRoute(apps, viewers, Snapshots.of(database)));
        BlobRoute blobs = BlobWiring.start(wiring, apps, viewers, database);
        routes.add(blobs);
        routes.add(new Stylesheet());
        routes.addAll(PageWiring.start(
                wiring, apps, viewers, queries, PageWiring.sources(wiring, database, readers, blobs, signIn)));
        routes.addAll(signIn.routes());
        routes.add(new WriteRoute(apps, signIn.accounts(), revisions, primary, service));
        routes.add(new UploadRoute(apps, signIn.accounts(), wiring.servers().scratch(), service));
        routes.add(new SubscribeRoute(
                apps,
                viewers,
                queries,
                resources.keep(new Subscriptions(database, apps, queries, registry)),
                new Seats(wiring.features().subscriptions(), limits.proxies(), registry)));
        routes.add(new QueryRoute(apps, viewers, queries, revisions));

        HttpServer server = resources.keep(new HttpServer(
                ApiLimits.PORT,
                wiring.server().api(),
                THREADS,
                new PublicPort(routes, origins, metrics, limits, registry),
                limits.http(),
                registry));
        wiring.service().complete(wiring.server().service(server.port()));
        stratos.startUpkeep(primary);
        stratos.startFetching(apps);
        return new ApiRole(server, apps);
    }
}
