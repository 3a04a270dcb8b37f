package dev.weir.cli.instance;

import dev.weir.pages.shell.Assets;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Route;
import java.util.List;

/** Makes the pages of the public port. */
final class PageWiring {
    private PageWiring() {}

    static List<Route> start(Wiring wiring, LiveApps apps) {
        return List.of(new Assets());
    }
}
