package dev.weir.cli.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.host.Sandbox;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.world.AppView;
import dev.weir.sandbox.world.KnownLexicons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A sandbox with no Weir, a clock that a test moves, and a neighbour that is both a client's site and the AppView. */
final class Rig implements AutoCloseable {
    static final Did APP_VIEW = new Did("did:web:weir.example.com");

    /** What the neighbour answers, by path. */
    final Map<String, Response> site = new ConcurrentHashMap<>();

    final List<Request> heard = new CopyOnWriteArrayList<>();
    final ECKey clientKey = TestApp.newKey();
    final Did alice;
    Network network;

    private final Path folder;
    private final List<AppPlan> apps = List.of(AppCompiler.compile(TestWeir.music()));
    private final HttpServer neighbour =
            new HttpServer("neighbour", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 2, request -> {
                heard.add(request);
                return site.getOrDefault(
                        request.path(), HttpError.noSuchRoute(request.path()).toResponse());
            });
    private volatile Duration ahead = Duration.ZERO;
    private FileJournal journal;
    private Sandbox sandbox;

    Rig(Path folder) throws IOException {
        this.folder = folder;
        start(true);
        alice = network.signUp(new Handle("alice.test"), TestNetwork.key("alice"), now());
        network.commit(alice, List.of(), now());
        serve("/xrpc/" + PdsCases.QUERY, Map.of("items", List.of()));
    }

    private void start(boolean maySkipConsent) throws IOException {
        journal = new FileJournal(folder.resolve("journal"), 1 << 20);
        network = journal.restore();
        SandboxSettings settings = new SandboxSettings(Set.of(address("/trusted.json")), maySkipConsent, 64 * 1024);
        sandbox = new Sandbox(
                network,
                folder,
                settings,
                new KnownLexicons(() -> apps),
                Map.of("/stats", request -> stats()),
                this::now);
        sandbox.introduce(
                new AppView(APP_VIEW, "appview", URI.create("https://weir.example.com"), URI.create(address(""))));
    }

    /** Where {@code lab baseline} is to stop. */
    private Response stats() {
        return Response.json(
                200, MapValue.builder().put("lastSeq", network.lastSeq()).build());
    }

    void restart(boolean maySkipConsent) throws IOException {
        sandbox.close();
        journal.close();
        start(maySkipConsent);
    }

    Instant now() {
        return Instant.now().plus(ahead);
    }

    void pass(Duration time) {
        ahead = ahead.plus(time);
    }

    URI url() {
        return sandbox.url();
    }

    MapValue status() {
        return sandbox.describe();
    }

    String address(String path) {
        return "http://127.0.0.1:" + neighbour.port() + path;
    }

    void serve(String path, Object json) {
        site.put(
                path,
                Response.of(
                        200,
                        "application/json",
                        Bytes.wrap(Json.MAPPER.valueToTree(json).toString().getBytes(UTF_8))));
    }

    /** The development client. */
    TestApp app(String scope) {
        return timed(new TestApp(url(), scope));
    }

    TestApp app(String id, String scope) {
        return timed(new TestApp(url(), id, scope));
    }

    /** A public client whose metadata the neighbour serves, with these changes. */
    TestApp hosted(String path, String scope, Object... changes) {
        serve(
                path,
                TestApp.with(
                        Map.of(
                                "client_id",
                                address(path),
                                "redirect_uris",
                                List.of(TestApp.REDIRECT),
                                "scope",
                                scope,
                                "grant_types",
                                List.of("authorization_code", "refresh_token"),
                                "token_endpoint_auth_method",
                                "none",
                                "dpop_bound_access_tokens",
                                true),
                        changes));
        return app(address(path), scope);
    }

    TestApp confidential(String path, String scope) {
        serve("/jwks.json", new JWKSet(clientKey).toJSONObject());
        TestApp app = hosted(
                path,
                scope,
                "token_endpoint_auth_method",
                "private_key_jwt",
                "token_endpoint_auth_signing_alg",
                "ES256",
                "jwks_uri",
                address("/jwks.json"));
        app.clientKey = clientKey;
        return app;
    }

    private TestApp timed(TestApp app) {
        app.clock = this::now;
        return app;
    }

    @Override
    public void close() throws IOException {
        sandbox.close();
        journal.close();
        neighbour.close();
    }
}
