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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One collection of the viewer's repository, for one write. Only the write itself depends on their PDS. */
final class OwnCollection {
    private static final String CREATE = "createRecord";
    private static final Duration CALL_TIME = Duration.ofSeconds(15);

    private final Account account;
    private final Nsid collection;
    private final PdsCalls pds;
    private final OwnRows rows;
    private boolean isGuessing;

    /** A record in one version. */
    record Version(RecordKey key, Cid cid, MapValue record) {}

    OwnCollection(Account account, OwnRows rows) {
        this.account = account;
        this.rows = rows;
        collection = rows.table().collection();
        pds = new PdsCalls(account, CALL_TIME);
    }

    RecordUri uriOf(RecordKey key) {
        return new RecordUri(account.did(), new RepoPath(collection, key));
    }

    /** As the PDS has it now. Once that has failed to say, as the table has it. */
    Optional<Version> find(RecordKey key) {
        Optional<Optional<Version>> told = isGuessing ? Optional.empty() : askFor(key);
        isGuessing = told.isEmpty();
        return told.orElseGet(() -> rows.find(uriOf(key)));
    }

    /** Whether what {@link #find} gives may be out of date. */
    boolean isGuessing() {
        return isGuessing;
    }

    /** The record, if it is as expected. Another write may have made it just now, so a guess gives the table time. */
    Optional<Version> findNew(RecordKey key, Predicate<Version> isExpected) {
        Optional<Version> found = find(key).filter(isExpected);
        return found.isEmpty()
                        && isGuessing
                        && rows.await(uriOf(key), row -> row.filter(isExpected).isPresent())
                ? find(key).filter(isExpected)
                : found;
    }

    private Optional<Optional<Version>> askFor(RecordKey key) {
        URI url = Urls.xrpc(account.pds(), "com.atproto.repo.getRecord");
        for (Map.Entry<String, Value> field : place(key).build().fields().entrySet()) {
            url = Urls.withParameter(url, field.getKey(), ((Value.Text) field.getValue()).value());
        }
        return pds.ask(
                url,
                json -> json.path("error").asText().equals("RecordNotFound")
                        ? Optional.empty()
                        : Optional.of(new Version(
                                key,
                                cidOf(json),
                                DataJson.parseMap(json.path("value").toString()))));
    }

    Written create(RecordKey key, MapValue record) {
        return write(CREATE, key, place(key).put("record", record));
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

    Written unchanged(RecordKey key, @Nullable Cid cid) {
        return new Written(uriOf(key), cid, null, null, false);
    }

    /**
     * Finds a revision that has the write, if its answer named none. What was so already may be so by a write that is
     * not indexed yet, so that is the PDS's latest. Failing that, it is the table's, once the table agrees.
     */
    Written dated(Written written) {
        if (written.rev() != null) {
            return written;
        }
        URI url =
                Urls.withParameter(Urls.xrpc(account.pds(), "com.atproto.sync.getLatestCommit"), "did", account.did());
        Optional<Cid> cid = Optional.ofNullable(written.cid());
        return pds.ask(url, json -> written.at(revOf(json), cidOf(json)))
                .or(() -> rows.await(written.uri(), row -> row.map(Version::cid).equals(cid))
                        ? rows.latestRev(account.did()).map(rev -> written.at(rev, null))
                        : Optional.empty())
                .orElse(written);
    }

    /** A PDS names no commit if it made none, and an old one never does. */
    private Written write(String method, RecordKey key, MapValue.Builder fields) {
        MapValue body = fields.build();
        HttpCall call = HttpCall.post(
                Urls.xrpc(account.pds(), "com.atproto.repo." + method), HttpCall.json(DataJson.toText(body)));
        return pds.call(call, json -> {
            Cid cid = body.get("record") == null ? null : cidOf(json);
            JsonNode commit = json.path("commit");
            return commit.isObject()
                    ? new Written(uriOf(key), cid, revOf(commit), cidOf(commit), true)
                    : new Written(uriOf(key), cid, null, null, method.equals(CREATE));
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

    private static Tid revOf(JsonNode json) {
        return new Tid(json.path("rev").asText());
    }
}
