package dev.weir.oauth.writes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.oauth.access.Account;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One collection of the viewer's repository, as their PDS has it now. */
final class OwnCollection {
    private static final Duration CALL_TIME = Duration.ofSeconds(15);

    private final Account account;
    private final Nsid collection;
    private final PdsCalls pds;

    /** A record in one version. */
    record Version(RecordKey key, Cid cid, MapValue record) {}

    OwnCollection(Account account, Nsid collection) {
        this.account = account;
        this.collection = collection;
        pds = new PdsCalls(account, CALL_TIME);
    }

    RecordUri uriOf(RecordKey key) {
        return new RecordUri(account.did(), new RepoPath(collection, key));
    }

    Optional<Version> find(RecordKey key) {
        URI url = Urls.xrpc(account.pds(), "com.atproto.repo.getRecord");
        for (Map.Entry<String, Value> field : place(key).build().fields().entrySet()) {
            url = Urls.withParameter(url, field.getKey(), ((Value.Text) field.getValue()).value());
        }
        try {
            return Optional.of(pds.call(
                    HttpCall.get(url),
                    json -> new Version(
                            key,
                            cidOf(json),
                            DataJson.parseMap(json.path("value").toString()))));
        } catch (PdsCalls.Refused refused) {
            if (refused.is("RecordNotFound")) {
                return Optional.empty();
            }
            throw refused;
        }
    }

    Written create(RecordKey key, MapValue record) {
        return write("createRecord", key, place(key).put("record", record));
    }

    /** A {@code swap} that is {@link Value.Null} says that there must be no record yet. */
    Written put(RecordKey key, MapValue record, @Nullable Value swap) {
        return write(
                "putRecord",
                key,
                place(key)
                        .put("record", record)
                        .put("swapRecord", swap instanceof Cid ? new Value.Text(swap.toString()) : swap));
    }

    Written delete(RecordKey key, @Nullable Cid swap) {
        return write("deleteRecord", key, place(key).putText("swapRecord", swap));
    }

    /** What is so already may be so by a write that is not indexed yet, so the answer waits for the latest commit. */
    Written unchanged(RecordKey key, @Nullable Cid cid) {
        URI url =
                Urls.withParameter(Urls.xrpc(account.pds(), "com.atproto.sync.getLatestCommit"), "did", account.did());
        return new Written(uriOf(key), cid, pds.call(HttpCall.get(url), OwnCollection::commitOf), false);
    }

    private Written write(String method, RecordKey key, MapValue.Builder fields) {
        MapValue body = fields.build();
        HttpCall call = HttpCall.post(
                Urls.xrpc(account.pds(), "com.atproto.repo." + method), HttpCall.json(DataJson.toText(body)));
        return pds.call(call, json -> {
            Cid cid = body.get("record") == null ? null : cidOf(json);
            return json.hasNonNull("commit")
                    ? new Written(uriOf(key), cid, commitOf(json.path("commit")), true)
                    : unchanged(key, cid);
        });
    }

    private MapValue.Builder place(RecordKey key) {
        return MapValue.builder()
                .putText("repo", account.did())
                .putText("collection", collection)
                .putText("rkey", key);
    }

    private static Cid cidOf(JsonNode json) {
        return Cid.parse(json.path("cid").asText());
    }

    private static Written.Commit commitOf(JsonNode json) {
        return new Written.Commit(cidOf(json), new Tid(json.path("rev").asText()));
    }
}
