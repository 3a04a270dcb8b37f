package dev.weir.pages.inlay;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Writes components, and draws a note with them. Its one service is on loopback, and starts when it is first needed. */
final class Studio implements AutoCloseable {
    static final String SERVICE = "'body':{'$type':'at.inlay.component#bodyExternal','did':'did:plc:service'}";
    static final String VIEWS_NOTES =
            "'view':{'prop':'uri','accepts':[{'$type':'at.inlay.component#viewRecord','collection':'com.example.note'}]}";

    final Repos repos = new Repos();
    final AtomicLong clock = new AtomicLong();
    final MeterRegistry metrics = new SimpleMeterRegistry();
    final List<Request> calls = new CopyOnWriteArrayList<>();
    volatile Response answer = Response.noContent();
    Shown note = repos.put(Repos.NOTE, "{'title':'Tide','count':3,'none':null,'tags':['a','b']}");

    private final GuardedHttpClient http;
    private final InlayRenderer renderer;
    private @Nullable HttpServer server;

    Studio(OutboundPolicy policy) {
        http = new GuardedHttpClient(policy, List.of());
        renderer = new InlayRenderer(
                (record, visit) -> List.of(AtUri.parse("at://did:plc:ana/at.inlay.component/com.example.Root")),
                new Services(
                        http,
                        did -> CompletableFuture.completedFuture(new Lookup.Found<>(new ServiceDocument(
                                did, Map.of(), List.of(new ServiceDocument.Endpoint("inlay", "Inlay", serve()))))),
                        clock::get),
                repos.owners,
                metrics);
    }

    private URI serve() {
        if (server == null) {
            server = new HttpServer(
                    "service", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1, request -> {
                        calls.add(request);
                        return answer;
                    });
        }
        return URI.create("http://127.0.0.1:" + server.port());
    }

    /** A type with no dot is a primitive of {@code org.atsui}. */
    static String element(String type, String props) {
        return "{'$':'$','type':'" + (type.contains(".") ? type : "org.atsui." + type) + "','props':{" + props + "}}";
    }

    static String around(String type, String... children) {
        return element(type, "'children':[" + String.join(",", children) + "]");
    }

    static String bind(String path) {
        return element("at.inlay.Binding", "'path':['" + path.replace(".", "','") + "']");
    }

    static String template(String node) {
        return "'body':{'$type':'at.inlay.component#bodyTemplate','node':" + node + "}";
    }

    void define(Did author, String type, String fields) {
        repos.put("at://" + author + "/at.inlay.component/" + type, "{" + fields + "}");
    }

    void answer(String json) {
        answer = Response.json(200, Repos.json(json));
    }

    Rendering render(String body, Size size) {
        define(Repos.ANA, "com.example.Root", "'imports':['did:plc:ana','did:plc:bo']," + VIEWS_NOTES + "," + body);
        return renderer.render(note, size, repos);
    }

    /** The HTML inside the renderer's box, or the cause of its failure. */
    String outcome(String body) {
        Rendering rendering = render(body, Size.PAGE);
        return rendering instanceof Rendering.Drawn drawn
                ? drawn.html()
                        .strip()
                        .replaceFirst("(?s)^<div class=\"inlay\">(.*)</div>$", "$1")
                        .replace(" dir=\"auto\"", "")
                        .replace('"', '\'')
                : String.valueOf(((Rendering.Passed) rendering).failure())
                        .replace("The Inlay component com.example.Root of @ana.test ", "");
    }

    String draw(String node) {
        return outcome(template(node));
    }

    @Override
    public void close() {
        http.close();
        if (server != null) {
            server.close();
        }
    }
}
