package dev.weir.sandbox.server;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The queries of {@code com.atproto.repo}. */
record RecordReads(Network network) {
    Response describe(Request request) {
        Account account = Reads.available(network, request.require("repo", AtIdentifier::parse));
        List<Value.Text> collections = network.records(account.did()).keySet().stream()
                .map(RepoPath::collection)
                .distinct()
                .sorted()
                .map(collection -> new Value.Text(collection.value()))
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .putText("handle", account.handle())
                        .putText("did", account.did())
                        .put("didDoc", Documents.of(account, request))
                        .put("collections", collections)
                        .put("handleIsCorrect", true)
                        .build());
    }

    Response get(Request request) {
        RecordUri uri = new RecordUri(ownerIn(request), Reads.path(request));
        Optional<Cid> version = request.find("cid", Reads::cid);
        Bytes block = network.read(uri.did(), uri.path())
                .filter(found -> version.map(Cid.ofBlock(found)::equals).orElse(true))
                .orElseThrow(() -> new HttpError(400, "RecordNotFound", "Could not locate record: " + uri));
        return Response.json(200, entry(uri, block));
    }

    /** The greatest key first, unless it is reversed. */
    Response list(Request request) {
        Did did = ownerIn(request);
        Nsid collection = request.require("collection", Nsid::new);
        Comparator<String> order = request.find("reverse", Reads::flag).orElse(false)
                ? Comparator.naturalOrder()
                : Comparator.reverseOrder();
        Optional<String> cursor = request.find("cursor");
        List<Map.Entry<RepoPath, Bytes>> page = network.records(did).entrySet().stream()
                .filter(record -> record.getKey().collection().equals(collection))
                .filter(record -> cursor.map(last -> order.compare(keyOf(record), last) > 0)
                        .orElse(true))
                .sorted(Comparator.comparing(RecordReads::keyOf, order))
                .limit(Reads.limit(request, 50, 100))
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "records",
                                page.stream()
                                        .map(record -> entry(new RecordUri(did, record.getKey()), record.getValue()))
                                        .toList())
                        .putText("cursor", page.isEmpty() ? null : keyOf(page.get(page.size() - 1)))
                        .build());
    }

    /** These methods have no name for a repository that is not here. */
    private Did ownerIn(Request request) {
        AtIdentifier name = request.require("repo", AtIdentifier::parse);
        if (network.resolve(name).isEmpty()) {
            throw HttpError.invalidRequest("Could not find repo: " + name);
        }
        return Reads.available(network, name).did();
    }

    private static String keyOf(Map.Entry<RepoPath, Bytes> record) {
        return record.getKey().rkey().value();
    }

    private static MapValue entry(RecordUri uri, Bytes block) {
        return MapValue.builder()
                .putText("uri", uri)
                .putText("cid", Cid.ofBlock(block))
                .put("value", DagCbor.decodeMap(block))
                .build();
    }
}
