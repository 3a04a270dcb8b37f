package dev.weir.queryapi.xrpc;

import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.revisions.RevisionWatch;
import dev.weir.queryapi.viewers.Viewers;
import java.util.concurrent.CompletableFuture;

/** The apps' queries. It takes all of {@code /xrpc/}, so it comes after the routes that take some of that. */
public record QueryRoute(LiveApps apps, Viewers viewers, Queries queries, RevisionWatch revisions) implements Route {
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
        String method = request.path().substring(XRPC.length());
        AppQuery called = apps.require().query(method);
        request.requireRead();
        LabelChoice labels = LabelChoice.of(request);
        Response answer = viewers.answer(request, called.method(), viewer -> {
            Freshness freshness = new Freshness(request, viewer);
            CompletableFuture<Boolean> wait = freshness.await(revisions, queries, called.app());
            // The app may have other tables after a wait.
            return Response.after(
                    wait, () -> freshness.answer(queries, apps.require().query(method), request));
        });
        return labels.mark(answer, apps.labelers());
    }
}
