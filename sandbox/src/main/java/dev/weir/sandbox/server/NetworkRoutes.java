package dev.weir.sandbox.server;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** All that anybody may read of the network, at one address. */
public final class NetworkRoutes implements Handler {
    private final Network network;
    private final Map<String, Handler> methods = new HashMap<>();

    public NetworkRoutes(Network network) {
        this.network = network;
        SyncReads sync = new SyncReads(network);
        RecordReads records = new RecordReads(network);
        add("sync.subscribeRepos", sync::subscribe);
        add("sync.getRepo", sync::repository);
        add("sync.getRecord", sync::proof);
        add("sync.getBlocks", sync::blocks);
        add("sync.getLatestCommit", sync::latestCommit);
        add("sync.getRepoStatus", sync::status);
        add("sync.listRepos", sync::listAll);
        add("sync.listReposByCollection", sync::listByCollection);
        add("sync.getBlob", this::blob);
        add("repo.describeRepo", records::describe);
        add("repo.getRecord", records::get);
        add("repo.listRecords", records::list);
        add("identity.resolveHandle", this::resolve);
    }

    private void add(String method, Handler handler) {
        methods.put(Reads.PREFIX + method, handler);
    }

    /** By their paths. Any other path is taken for a DID. */
    public Map<String, Handler> methods() {
        return Collections.unmodifiableMap(methods);
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        return methods.getOrDefault(request.path(), this::document).handle(request);
    }

    private Response blob(Request request) {
        return network.blobs()
                .find(request.require("cid", Reads::cid))
                .map(content -> Response.of(200, "application/octet-stream", content))
                .orElseThrow(() -> new HttpError(400, "BlobNotFound", "There is no such blob"));
    }

    private Response resolve(Request request) {
        Handle handle = request.require("handle", Handle::new);
        Account owner = network.resolve(handle)
                .orElseThrow(() -> new HttpError(400, "HandleNotFound", "Unable to resolve handle " + handle));
        return Response.json(200, MapValue.builder().putText("did", owner.did()).build());
    }

    private Response document(Request request) {
        Account account = Optional.of(request.path().replaceFirst("^/", ""))
                .filter(Did::isValid)
                .flatMap(did -> network.find(new Did(did)))
                .orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        return Response.json(200, Documents.of(account, request));
    }
}
