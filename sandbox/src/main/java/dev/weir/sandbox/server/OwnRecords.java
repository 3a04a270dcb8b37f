package dev.weir.sandbox.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** What an account that has come through the {@link OpenDoor} needs of its PDS to write records. It takes no uploads. */
public record OwnRecords(Network network) implements Handler {
    private static final String XRPC = "/xrpc/com.atproto.";
    private static final Set<String> METHODS = Set.of(
            "repo.createRecord",
            "repo.putRecord",
            "repo.deleteRecord",
            "repo.getRecord",
            "repo.uploadBlob",
            "server.getSession");

    public static boolean takes(Request request) {
        return request.path().startsWith(XRPC)
                && METHODS.contains(request.path().substring(XRPC.length()));
    }

    @Override
    public Response handle(Request request) {
        String method = request.path().substring(XRPC.length());
        MapValue.Builder answer = switch (method) {
            case "repo.getRecord" -> read(request);
            case "server.getSession" -> MapValue.builder().putText("did", OpenDoor.callerOf(request));
            case "repo.uploadBlob" -> throw HttpError.invalidRequest("The demo's network takes no uploads");
            default ->
                write(
                        OpenDoor.callerOf(request),
                        DataJson.parseMap(new String(request.body().toArray(), UTF_8)));
        };
        return Response.json(200, answer.build());
    }

    private MapValue.Builder read(Request request) {
        RecordUri uri = new RecordUri(
                request.require("repo", Did::new),
                new RepoPath(request.require("collection", Nsid::new), request.require("rkey", RecordKey::new)));
        Bytes block = network.find(uri.did())
                .filter(account -> account.status().active())
                .map(account -> network.records(uri.did()).get(uri.path()))
                .orElseThrow(() -> new HttpError(400, "RecordNotFound", "There is no record " + uri));
        return MapValue.builder()
                .putText("uri", uri)
                .putText("cid", Cid.ofBlock(block))
                .put("value", DagCbor.decodeMap(block));
    }

    private MapValue.Builder write(Did did, MapValue body) {
        RepoPath path = new RepoPath(new Nsid(body.text("collection")), new RecordKey(body.text("rkey")));
        Write write = body.find("record", MapValue.class)
                .map(record -> Write.put(path, record))
                .orElse(Write.delete(path));
        MapValue.Builder answer = MapValue.builder();
        Bytes block = write.block();
        if (block != null) {
            answer.putText("uri", new RecordUri(did, path)).putText("cid", Cid.ofBlock(block));
        }
        synchronized (network) { // nothing comes between the comparison and the commit
            Bytes earlier = network.records(did).get(path);
            Value swap = body.get("swapRecord");
            if (swap != null
                    && !swap.equals(
                            earlier == null
                                    ? Value.Null.NULL
                                    : new Value.Text(Cid.ofBlock(earlier).toString()))) {
                throw new HttpError(400, "InvalidSwap", "The record has changed");
            }
            if (Objects.equals(earlier, block)) {
                return answer;
            }
            MapValue frame = network.commit(did, List.of(write), Instant.now()).body();
            return answer.put(
                    "commit",
                    MapValue.builder()
                            .putText("cid", frame.require("commit", Cid.class))
                            .put("rev", frame.text("rev"))
                            .build());
        }
    }
}
