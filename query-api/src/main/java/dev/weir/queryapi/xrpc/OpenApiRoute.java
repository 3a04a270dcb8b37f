package dev.weir.queryapi.xrpc;

import dev.weir.atproto.data.Bytes;
import dev.weir.lexicons.api.AppApi;
import dev.weir.lexicons.generate.Api;
import dev.weir.lexicons.generate.OpenApi;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The OpenAPI document of the apps that are served. It is made when it is first asked for after a change. */
public final class OpenApiRoute implements Route {
    static final String PATH = "/openapi.json";

    private record Made(LiveApps.Snapshot snapshot, Response response) {}

    private final LiveApps apps;
    private @Nullable Made made;

    public OpenApiRoute(LiveApps apps) {
        this.apps = apps;
    }

    @Override
    public boolean takes(String path) {
        return path.equals(PATH);
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        return answer(apps.require());
    }

    private synchronized Response answer(LiveApps.Snapshot snapshot) {
        if (made == null || !made.snapshot().equals(snapshot)) {
            made = new Made(snapshot, make(snapshot));
        }
        return made.response();
    }

    private static Response make(LiveApps.Snapshot snapshot) {
        Map<String, Api> services = new HashMap<>();
        snapshot.servable().stream()
                .map(LiveApp::plan)
                .filter(plan -> !plan.namespace().isEmpty())
                .forEach(plan -> services.put(plan.name(), new AppApi(plan).asPublished()));
        return Response.of(
                200,
                "application/json; charset=utf-8",
                Bytes.wrap(OpenApi.document(services).toString().getBytes(StandardCharsets.UTF_8)));
    }
}
