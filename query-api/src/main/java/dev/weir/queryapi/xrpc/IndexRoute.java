package dev.weir.queryapi.xrpc;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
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
        return Response.json(
                200,
                MapValue.builder()
                        .put("service", "weir")
                        .put("openapi", OpenApiRoute.PATH)
                        .put("queries", queries)
                        .build());
    }
}
