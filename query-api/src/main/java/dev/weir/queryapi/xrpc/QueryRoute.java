package dev.weir.queryapi.xrpc;

import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.viewers.Viewers;

/** The apps' queries. It takes all of {@code /xrpc/}, so it comes after the routes that take some of that. */
public record QueryRoute(LiveApps apps, Viewers viewers, Queries queries) implements Route {
    public static final String XRPC = "/xrpc/";

    /** The label of the requests that name no query. The others have their query's. */
    public static final String UNKNOWN = "unknown";

    @Override
    public boolean takes(String path) {
        return path.startsWith(XRPC);
    }

    @Override
    public String label() {
        return UNKNOWN;
    }

    @Override
    public Response handle(Request request) {
        AppQuery called = apps.require().query(request.path().substring(XRPC.length()));
        request.requireRead();
        return viewers.answer(
                request, called.method(), viewer -> queries.answer(called.app(), called.query(), request, viewer));
    }
}
