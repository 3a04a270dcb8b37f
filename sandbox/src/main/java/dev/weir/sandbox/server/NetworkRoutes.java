package dev.weir.sandbox.server;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every service of the network, at one address. */
public final class NetworkRoutes implements Handler {
    private static final int DEFAULT_PAGE = 500;

    private final Network network;

    public NetworkRoutes(Network network) {
        this.network = network;
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        return switch (request.path()) {
            case "/xrpc/com.atproto.sync.subscribeRepos" -> subscribe(request);
            case "/xrpc/com.atproto.sync.getRepoStatus" -> status(request.require("did", Did::new));
            case "/xrpc/com.atproto.sync.getRepo" -> export(request.require("did", Did::new), null);
            case "/xrpc/com.atproto.sync.getRecord" ->
                export(
                        request.require("did", Did::new),
                        new RepoPath(
                                request.require("collection", Nsid::new), request.require("rkey", RecordKey::new)));
            case "/xrpc/com.atproto.sync.getBlob" ->
                network.blobs()
                        .find(request.require("cid", Cid::parse))
                        .map(content -> Response.of(200, "application/octet-stream", content))
                        .orElseThrow(() -> new HttpError(400, "BlobNotFound", "There is no such blob"));
            case "/xrpc/com.atproto.repo.describeRepo" -> describe(request.require("repo", Did::new));
            case "/xrpc/com.atproto.repo.listRecords" -> listRecords(request);
            case "/xrpc/com.atproto.sync.listRepos" -> list(request, null);
            case "/xrpc/com.atproto.sync.listReposByCollection" ->
                list(request, request.require("collection", Nsid::new));
            case "/xrpc/com.atproto.identity.resolveHandle" -> resolve(request.require("handle", Handle::new));
            default -> document(request);
        };
    }

    private Response subscribe(Request request) {
        long cursor = request.find("cursor", Long::parseLong).orElseGet(network::lastSeq);
        return Response.webSocket(socket -> Threads.start("subscription", new Subscription(network, socket, cursor)));
    }

    private static HttpError notFound(Did did) {
        return new HttpError(400, "RepoNotFound", "There is no repository of " + did);
    }

    private void requireActive(Did did) {
        AccountStatus status =
                network.find(did).orElseThrow(() -> notFound(did)).status();
        if (!status.active()) {
            throw switch (String.valueOf(status.reason())) {
                case "deactivated" -> new HttpError(400, "RepoDeactivated", did + " is deactivated");
                case "takendown" -> new HttpError(400, "RepoTakendown", did + " is taken down");
                case "suspended" -> new HttpError(400, "RepoSuspended", did + " is suspended");
                default -> notFound(did);
            };
        }
    }

    private Response export(Did did, @Nullable RepoPath only) {
        requireActive(did);
        return Response.of(
                200, "application/vnd.ipld.car", network.export(did, only).orElseThrow(() -> notFound(did)));
    }

    private Response describe(Did did) {
        requireActive(did);
        List<Value.Text> collections = network.records(did).keySet().stream()
                .map(path -> new Value.Text(path.collection().value()))
                .distinct()
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .putText("did", did)
                        .put("collections", collections)
                        .build());
    }

    /** The greatest key first. */
    private Response listRecords(Request request) {
        Did did = request.require("repo", Did::new);
        Nsid collection = request.require("collection", Nsid::new);
        Optional<String> before = request.find("cursor");
        requireActive(did);
        Map<RepoPath, Bytes> all = network.records(did);
        List<RepoPath> page = all.keySet().stream()
                .filter(path -> path.collection().equals(collection))
                .filter(path -> before.map(key -> path.rkey().value().compareTo(key) < 0)
                        .orElse(true))
                .sorted(Comparator.comparing((RepoPath path) -> path.rkey().value())
                        .reversed())
                .limit(Math.max(1, request.find("limit", Integer::parseInt).orElse(50)))
                .toList();
        List<MapValue> records = page.stream()
                .map(path -> {
                    Bytes block = Objects.requireNonNull(all.get(path));
                    return MapValue.builder()
                            .putText("uri", new RecordUri(did, path))
                            .putText("cid", Cid.ofBlock(block))
                            .put("value", DagCbor.decodeMap(block))
                            .build();
                })
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put("records", records)
                        .putText(
                                "cursor",
                                page.isEmpty()
                                        ? null
                                        : page.get(page.size() - 1).rkey())
                        .build());
    }

    /** The active accounts that have a repository, or a record of the collection, in the order of their DIDs. */
    private Response list(Request request, @Nullable Nsid collection) {
        String after = request.find("cursor").orElse("");
        int limit = Math.max(1, request.find("limit", Integer::parseInt).orElse(DEFAULT_PAGE));
        List<String> page = network.accounts().stream()
                .filter(account -> account.status().active()
                        && account.rev() != null
                        && account.did().value().compareTo(after) > 0)
                .filter(account -> collection == null
                        || network.records(account.did()).keySet().stream()
                                .anyMatch(path -> path.collection().equals(collection)))
                .map(account -> account.did().value())
                .sorted()
                .limit(limit)
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "repos",
                                page.stream()
                                        .map(did -> MapValue.builder()
                                                .put("did", did)
                                                .build())
                                        .toList())
                        .putText("cursor", page.size() < limit ? null : page.get(limit - 1))
                        .build());
    }

    private Response status(Did did) {
        Account account = network.find(did).orElseThrow(() -> notFound(did));
        return Response.json(
                200,
                MapValue.builder()
                        .putText("did", did)
                        .put("active", account.status().active())
                        .putText("status", account.status().reason())
                        .putText("rev", account.rev())
                        .build());
    }

    /** Of the accounts that claim a handle, it leads to the oldest. */
    private Response resolve(Handle handle) {
        Account owner = network.accounts().stream()
                .filter(account -> account.handle().equals(handle))
                .findFirst()
                .orElseThrow(() -> new HttpError(400, "HandleNotFound", "Nobody has the handle " + handle));
        return Response.json(200, MapValue.builder().putText("did", owner.did()).build());
    }

    private Response document(Request request) {
        Account account = Optional.of(request.path().replaceFirst("^/", ""))
                .filter(Did::isValid)
                .flatMap(did -> network.find(new Did(did)))
                .orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        return Response.json(
                200,
                MapValue.builder()
                        .putText("id", account.did())
                        .put("alsoKnownAs", List.of(new Value.Text("at://" + account.handle())))
                        .put("verificationMethod", List.of(keyEntry(account.did(), "#atproto", account.key())))
                        .put("service", List.of(serviceEntry("#atproto_pds", "AtprotoPersonalDataServer", request)))
                        .build());
    }

    static MapValue keyEntry(Did did, String id, PrivateKey key) {
        return MapValue.builder()
                .put("id", did + id)
                .put("type", "Multikey")
                .putText("controller", did)
                .put("publicKeyMultibase", key.publicKey().multikey())
                .build();
    }

    /** The service is wherever the document was asked for. */
    static MapValue serviceEntry(String id, String type, Request request) {
        return MapValue.builder()
                .put("id", id)
                .put("type", type)
                .put("serviceEndpoint", "http://" + request.headers().getOrDefault("host", "localhost"))
                .build();
    }
}
