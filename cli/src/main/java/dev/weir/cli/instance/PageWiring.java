package dev.weir.cli.instance;

import dev.weir.atproto.syntax.RecordUri;
import dev.weir.oauth.SignIn;
import dev.weir.oauth.access.GrantedTokens;
import dev.weir.pages.blog.BlogSite;
import dev.weir.pages.definitions.LexiconOwners;
import dev.weir.pages.definitions.ViewRenderer;
import dev.weir.pages.explorer.Explorer;
import dev.weir.pages.home.Home;
import dev.weir.pages.inlay.Catalogue;
import dev.weir.pages.inlay.InlayRenderer;
import dev.weir.pages.inlay.Services;
import dev.weir.pages.lookup.OnDemand;
import dev.weir.pages.lookup.Sources;
import dev.weir.pages.music.MusicSite;
import dev.weir.pages.records.AtRoute;
import dev.weir.pages.records.Chain;
import dev.weir.pages.records.Readings;
import dev.weir.pages.render.Renderer;
import dev.weir.pages.shell.Assets;
import dev.weir.pages.shell.Shell;
import dev.weir.pages.sites.Sites;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.blobs.BlobRoute;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.RateLimit;
import dev.weir.queryapi.http.Limit;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.viewers.Viewers;
import dev.weir.queryapi.xrpc.IndexRoute;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.postgres.Database;
import java.util.List;
import java.util.stream.Stream;

/** Makes the pages of the public port. */
final class PageWiring {
    private PageWiring() {}

    static Sources sources(Wiring wiring, Database database, Readers readers, BlobRoute blobs, SignIn signIn) {
        OnDemand onDemand = new OnDemand(
                wiring.identities().repositories(),
                pds -> Takedown.Target.ofPds(pds).name(),
                wiring.servers().scratch(),
                wiring.metrics());
        return new Sources(
                Snapshots.of(database),
                readers,
                wiring.resources().keep(onDemand),
                blobs,
                new GrantedTokens(signIn.accounts()),
                Stream.ofNullable(wiring.features().tour()).map(RecordUri::did).toList());
    }

    /** Those that follow what accounts have published, in their order. */
    private static List<Renderer> renderers(Wiring wiring) {
        LexiconOwners owners = new LexiconOwners(wiring.network().nameServer(wiring.http()));
        Catalogue catalogue = new Catalogue(wiring.http(), wiring.identities().documents()::resolve);
        Services services = new Services(wiring.http(), wiring.services(), System::nanoTime);
        return List.of(
                new InlayRenderer(catalogue::candidates, services, owners, wiring.metrics()), new ViewRenderer(owners));
    }

    static List<Route> start(Wiring wiring, LiveApps apps, Viewers viewers, Queries queries, Sources sources) {
        Shell shell = new Shell(wiring.service()::join, apps, Home::sections);
        Readings visits = new Readings(
                shell,
                viewers,
                sources,
                new Chain(renderers(wiring), wiring.metrics()),
                new RateLimit(
                        Readings.FETCHES_PER_MINUTE,
                        wiring.server().limits().proxies(),
                        Limit.RATE.counter(wiring.metrics(), ApiLimits.PORT)));
        RecordUri tour = wiring.features().tour();
        Sites sites = new Sites(shell, queries, viewers.cookies(), tour == null ? null : tour.did());
        return List.of(
                new Home(sites, new IndexRoute(apps), tour),
                new Assets(),
                new AtRoute(visits, wiring.metrics()),
                new MusicSite(sites),
                new BlogSite(sites, visits),
                new Explorer(sites));
    }
}
