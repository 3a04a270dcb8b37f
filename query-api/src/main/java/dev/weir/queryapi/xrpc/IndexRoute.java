package dev.weir.queryapi.xrpc;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.util.List;

/** Lists what there is to call. */
public record IndexRoute(LiveApps apps) implements Route {
    @Override
    public boolean takes(String path) {
        return path.equals("/");
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        List<Value.Text> queries = apps.require()
                .methods()
                .map(method -> new Value.Text(QueryRoute.XRPC + method))
                .toList();
        List<Value.Text> procedures = apps.require().servable().stream()
                .map(LiveApp::plan)
                .filter(plan -> !plan.namespace().isEmpty())
                .flatMap(plan -> plan.writes().procedures().stream()
                        .map(name -> new Value.Text(QueryRoute.XRPC + plan.namespace() + '.' + name)))
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put("service", "weir")
                        .put("openapi", OpenApiRoute.PATH)
                        .put("queries", queries)
                        .put("procedures", procedures)
                        .build());
    }
}
