package dev.weir.cli.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Journal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.server.NetworkRoutes;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;

/** A sandbox network that a test drives step by step, and whose answers it can replace. */
public final class TestNetwork implements AutoCloseable {
    public final Network network;
    public final List<Request> requests = new CopyOnWriteArrayList<>();

    private final Handler routes;
    private final HttpServer server;
    private volatile Function<Request, Response> override = request -> null;
    private Tid lastKey = Tid.at(Instant.EPOCH);

    public TestNetwork() {
        this(new Network(Journal.NONE, List.of()));
    }

    /** Another host for the same accounts. */
    public TestNetwork(Network network) {
        this.network = network;
        routes = new NetworkRoutes(network);
        server = new HttpServer(
                "test-network", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 32, new Handler() {
                    @Override
                    public Response handle(Request request) {
                        requests.add(request);
                        return Optional.ofNullable(override.apply(request)).orElseGet(() -> routes.handle(request));
                    }

                    /** It hangs up on a file that it refuses, as some PDSes do. */
                    @Override
                    public boolean streamsBody(String path) {
                        return path.endsWith(".repo.uploadBlob");
                    }

                    /** As a PDS, it takes records. */
                    @Override
                    public int maxBodyBytes() {
                        return 1 << 20;
                    }
                });
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + server.port());
    }

    /** Lets the function answer first. Where it returns null, the network answers. */
    public void intercept(Function<Request, Response> answer) {
        override = answer;
    }

    public static boolean isSubscription(Request request) {
        return request.path().endsWith("subscribeRepos");
    }

    /** The cursor of each subscription so far. */
    public List<Long> subscriptions() {
        return requests.stream()
                .filter(TestNetwork::isSubscription)
                .map(request -> request.require("cursor", Long::parseLong))
                .toList();
    }

    public static PrivateKey key(String seed) {
        return new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of(seed.getBytes(UTF_8))));
    }

    public Did signUp(String name) {
        return network.signUp(new Handle(name + ".test"), key(name), Instant.now());
    }

    public RepoPath newPath(String collection) {
        lastKey = lastKey.next(Instant.now());
        return RepoPath.parse(collection + "/" + lastKey);
    }

    public Frame commit(Did did, Write... writes) {
        return network.commit(did, List.of(writes), Instant.now());
    }

    public RecordUri create(Did did, String collection, MapValue record) {
        RecordUri uri = new RecordUri(did, newPath(collection));
        put(uri, record);
        return uri;
    }

    public Frame put(RecordUri uri, MapValue record) {
        return commit(uri.did(), Write.put(uri.path(), record));
    }

    public Frame delete(RecordUri uri) {
        return commit(uri.did(), Write.delete(uri.path()));
    }

    /** Writes a record, or deletes it if it is null, and loses the frame. */
    public RecordUri quietly(RecordUri uri, MapValue record) {
        network.commitUnannounced(
                uri.did(),
                List.of(record == null ? Write.delete(uri.path()) : Write.put(uri.path(), record)),
                Instant.now());
        return uri;
    }

    public Bytes export(Did did) {
        return network.export(did, null).orElseThrow();
    }

    public static Response car(Bytes file) {
        return Response.of(200, "application/vnd.ipld.car", file);
    }

    /** Answers one method of {@code com.atproto.sync}. Where the function returns null, the network answers. */
    public void intercept(String method, Function<Request, Response> answer) {
        intercept(request -> request.path().endsWith(".sync." + method) ? answer.apply(request) : null);
    }

    public long calls(String method) {
        return requests.stream()
                .filter(request -> request.path().endsWith(".sync." + method))
                .count();
    }

    /** The DID document that the request asks for, but with another PDS. */
    public Response documentWithPds(Request request, URI pds) {
        Map<String, String> headers = Map.of("host", pds.getAuthority());
        return routes.handle(new Request("GET", request.path(), Map.of(), headers, request.body()));
    }

    public void setStatus(Did did, AccountStatus status) {
        network.setStatus(did, status, Instant.now());
    }

    /** What a consumer must end with, if every record is valid and wanted. */
    public Map<String, String> cids() {
        return cids(network, record -> true);
    }

    public static Map<String, String> cids(Network network, Predicate<MapValue> isValid) {
        Map<String, String> cids = new HashMap<>();
        network.accounts()
                .forEach(account -> network.records(account.did()).forEach((path, block) -> {
                    if (isValid.test(DagCbor.decodeMap(block))) {
                        cids.put(
                                new RecordUri(account.did(), path).toString(),
                                Cid.ofBlock(block).toString());
                    }
                }));
        return cids;
    }

    @Override
    public void close() {
        server.close();
    }
}
