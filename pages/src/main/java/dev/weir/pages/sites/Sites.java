package dev.weir.pages.sites;

import dev.weir.atproto.syntax.Did;
import dev.weir.pages.shell.Shell;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.viewers.Cookies;
import dev.weir.queryapi.xrpc.Queries;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What every site is built on.
 *
 * @param guest in the demo, the made-up account that the sites sign in as, since a visitor has none there
 */
public record Sites(
        Shell shell,
        Queries queries,
        Cookies cookies,
        @Nullable Did guest) {
    public static final String LABEL = "page";

    /** False also while the catalog is unread. An app whose tables are being rebuilt counts. */
    public boolean has(String namespace) {
        return shell.apps().snapshot().filter(apps -> has(apps, namespace)).isPresent();
    }

    public static boolean has(LiveApps.Snapshot apps, String namespace) {
        return apps.live().stream().anyMatch(app -> app.namespace().equals(namespace));
    }

    /** Calls an app as the request's viewer. */
    public Caller caller(Request request, String namespace) {
        return new Caller(this, request, namespace, cookies.viewerOf(request));
    }

    /** Calls it as anybody, for an answer that may be passed on. */
    public Caller stranger(Request request, String namespace) {
        return new Caller(this, request, namespace, null);
    }

    /** The segments of a path that is at or below {@code root}. A slash at its end is ignored. */
    public static List<String> below(String root, Request request) {
        return Stream.of(request.path().substring(root.length()).split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .toList();
    }

    /** What a site chooses its page by: the first segment, and a star for each further one. */
    public static String shapeOf(List<String> path) {
        return path.isEmpty() ? "" : path.get(0) + "/*".repeat(path.size() - 1);
    }

    public static boolean isAt(String root, String path) {
        return (path + '/').startsWith(root + '/');
    }
}
