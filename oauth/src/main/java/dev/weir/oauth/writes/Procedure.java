package dev.weir.oauth.writes;

import dev.weir.lexicons.writes.Writes;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.xrpc.QueryRoute;
import java.util.Optional;

/**
 * A path that names one of an app's procedures, or would if the app declared it.
 *
 * @param subject the part that names a table; empty for an upload
 */
record Procedure(String namespace, String subject, String verb) {
    /** Empty unless the path ends with the verb, and starts with the namespace of an app that has no such query. */
    static Optional<Procedure> at(String path, String verb, LiveApps apps) {
        if (!path.endsWith(verb) || !path.startsWith(QueryRoute.XRPC) || !path.endsWith('.' + verb)) {
            return Optional.empty();
        }
        String method = path.substring(QueryRoute.XRPC.length());
        String start = method.substring(0, method.length() - verb.length() - 1);
        int dot = start.lastIndexOf('.');
        Procedure procedure = verb.equals(Writes.UPLOAD) || dot < 0
                ? new Procedure(start, "", verb)
                : new Procedure(start.substring(0, dot), start.substring(dot + 1), verb);
        return apps.snapshot()
                .filter(known -> !procedure.namespace.isEmpty()
                        && known.live().stream().anyMatch(app -> app.namespace().equals(procedure.namespace))
                        && known.methods().noneMatch(method::equals))
                .map(known -> procedure);
    }

    /** Throws unless the app is served, and the request is a POST. */
    LiveApp appFor(Request request, LiveApps apps) {
        LiveApp app = apps.require().findApp(namespace).orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        request.requireMethod("POST");
        return app;
    }
}
