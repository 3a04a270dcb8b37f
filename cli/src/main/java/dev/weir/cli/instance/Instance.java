package dev.weir.cli.instance;

import dev.weir.admin.AdminRoutes;
import dev.weir.admin.Metrics;
import dev.weir.admin.access.AdminGuard;
import dev.weir.admin.apps.AppJobs;
import dev.weir.admin.changes.ChangeFeeds;
import dev.weir.admin.console.Console;
import dev.weir.admin.jobs.JobRoutes;
import dev.weir.admin.records.RecordRoutes;
import dev.weir.admin.sql.SqlRoute;
import dev.weir.admin.status.IngestWatch;
import dev.weir.admin.status.Status;
import dev.weir.admin.status.StatusProbe;
import dev.weir.admin.why.Explainer;
import dev.weir.admin.why.StubStory;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.FeatureSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.Roles.Role;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.indexer.Indexer;
import dev.weir.ingest.Ingest;
import dev.weir.ingest.identity.Identities;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.HttpLimits;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.storage.StorageException;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReplacement;
import dev.weir.storage.postgres.Database;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The roles of Weir that run in this process. Each has its own pool, so that none can starve another.
 *
 * @param apiUrl null without that role
 */
public record Instance(@Nullable URI apiUrl, URI adminUrl, StatusProbe probe) {
    private static final Logger LOG = LoggerFactory.getLogger(Instance.class);
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final int INGEST_CONNECTIONS = 6 + Math.min(CORES, 8);
    private static final int INDEXER_CONNECTIONS = 4 + 2 * Math.min(CORES, 8);
    private static final int ADMIN_THREADS = 16;
    private static final int ADMIN_CONNECTIONS = 3;
    private static final int CONSOLE_CONNECTIONS = 4;
    private static final int JOB_CONNECTIONS = 6;

    /** Returns while the roles are still finding their places in the log. They stop when {@code resources} is closed. */
    public static Instance start(
            Roles roles,
            Servers servers,
            AppSettings apps,
            NetworkSettings network,
            ServerSettings server,
            FeatureSettings features,
            Resources resources) {
        PrometheusMeterRegistry metrics = Metrics.newRegistry();
        resources.keep(metrics::close);
        Database tables = resources.keep(
                servers.forWriting("indexer", INDEXER_CONNECTIONS).measuredBy(metrics));
        tables.run(LogReplacement::requireNone);
        Log log = resources.keep(
                roles.has(Role.INGEST) || roles.has(Role.INDEXER)
                        ? Log.open(servers.kafka(), tables, servers.partitions())
                        : Log.watch(servers.kafka(), tables, servers.partitions()));
        StartingApps.install(apps, roles, tables); // before ingest, which would pass over what no app wants

        GuardedHttpClient http = resources.keep(network.newClient());
        Identities identities = network.identities(http, metrics);
        Wiring wiring = new Wiring(
                roles,
                servers,
                network,
                server,
                features,
                http,
                identities,
                new CompletableFuture<>(),
                metrics,
                resources);
        Ingest ingest = null;
        if (roles.has(Role.INGEST)) {
            Database ledger = wiring.forWriting("ingest", INGEST_CONNECTIONS);
            ingest = resources.keep(new Ingest(
                    network.ingest(), ledger, log, identities, wiring.labelers(), servers.scratch(), metrics));
        }
        Indexer indexer = roles.has(Role.INDEXER) ? resources.keep(new Indexer(tables, log, metrics)) : null;
        Servers readable = roles.has(Role.API) ? servers.at(roles.replica()) : servers;
        StratosRole stratos = new StratosRole(wiring);
        ApiRole api = roles.has(Role.API) ? ApiRole.start(wiring, stratos) : null;
        if (api == null) {
            wiring.service().complete(server.service(server.api().getPort()));
        }

        Database reports =
                resources.keep(servers.forReading("admin", ADMIN_CONNECTIONS).measuredBy(metrics));
        StatusProbe probe = new StatusProbe(
                reports,
                readable.equals(servers)
                        ? reports
                        : resources.keep(readable.forReading("admin-replica", 2).measuredBy(metrics)),
                log,
                new IngestWatch(reports, ingest),
                indexer,
                api == null ? resources.keep(new LiveApps(reports)) : api.apps(),
                roles.labels(),
                wiring.service().join());
        Database jobs = wiring.forWriting("jobs", JOB_CONNECTIONS);
        if (indexer != null) {
            resources.keep(new AppJobs(jobs, log, probe.ingest()));
        }
        Monitoring.start(roles, servers, log, metrics, resources);
        StubStory stubs = stratos.story(probe.apps());
        Database shown = resources.keep(
                servers.forReading("console", CONSOLE_CONNECTIONS).measuredBy(metrics));
        AdminRoutes routes = new AdminRoutes(
                probe,
                features::demoStatus,
                new RecordRoutes(probe, identities.repositories(), servers.scratch()),
                new JobRoutes(jobs, network.downloads(), new SqlRoute(jobs)),
                stratos.imports(probe.apps()),
                new Explainer(probe.database(), probe.apps(), stubs),
                servers.safeguards().backups(resources.keep(servers.forReading("backup", 1)), log),
                resources.keep(new ChangeFeeds(reports, probe.apps(), metrics)),
                resources.keep(
                        new Console(probe.through(shown), new Explainer(shown, probe.apps(), stubs), jobs, metrics)),
                metrics);
        AdminGuard guard = new AdminGuard(routes, server.adminPassword(), metrics);
        HttpServer admin = resources.keep(
                new HttpServer("admin", server.admin(), ADMIN_THREADS, guard, HttpLimits.PRIVATE, metrics));
        resources.keep(new Drain(guard, api, server.limits().drainDelay()));
        return new Instance(
                api == null
                        ? null
                        : ServerSettings.localUrl(server.api(), api.server().port()),
                ServerSettings.localUrl(server.admin(), admin.port()),
                probe);
    }

    /** The apps that are being served now. */
    public List<AppPlan> apps() {
        return probe.apps().snapshot().stream()
                .flatMap(snapshot -> snapshot.servable().stream())
                .map(LiveApp::plan)
                .toList();
    }

    /** Waits until every role is up and the status passes the test. Returns false if the signal is raised first. */
    public boolean await(Predicate<Status> test, StopSignal stop) {
        do {
            try {
                if (test.test(probe.measure())) {
                    return true;
                }
            } catch (HttpError | StorageException e) {
                LOG.trace("Not up yet", e);
            }
        } while (stop.pause(Duration.ofMillis(50)));
        return false;
    }
}
