package dev.weir.atproto.pds;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.ForbiddenHostException;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpAnswer;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sync methods of one PDS or relay. Each call blocks.
 *
 * @param onWaitAsked is told whenever an answer, even a good one, asks for a pause before the next call
 */
public record HostClient(GuardedHttpClient http, URI host, DownloadLimits limits, Consumer<Duration> onWaitAsked) {
    private static final String CAR = "application/vnd.ipld.car";
    private static final int MAX_JSON_BYTES = 2 * 1024 * 1024;
    private static final int PAGE = 1000;
    private static final Map<String, AccountStatus> STATUS_ERRORS = Map.of(
            "RepoDeactivated", AccountStatus.DEACTIVATED,
            "RepoTakendown", new AccountStatus(false, "takendown"),
            "RepoSuspended", new AccountStatus(false, "suspended"));

    /**
     * What a host says of an account. None of it is signed.
     *
     * @param rev null if the account is inactive
     */
    public record Standing(AccountStatus status, @Nullable Tid rev) {}

    /**
     * One page of a listing, without the accounts that it calls inactive.
     *
     * @param cursor null on the last
     */
    public record Page(List<Did> accounts, @Nullable String cursor) {}

    public HostClient(GuardedHttpClient http, URI host, DownloadLimits limits) {
        this(http, host, limits, wait -> {});
    }

    public void getRepo(Did did, OutputStream sink) throws FetchException {
        call(method("getRepo", "did", did), CAR, limits, sink);
    }

    /** The commit, the tree's nodes on the way to the path, and the record if there is one. */
    public void getRecord(RecordUri uri, OutputStream sink) throws FetchException {
        call(
                method("getRecord", "did", uri.did(), "collection", uri.collection(), "rkey", uri.rkey()),
                CAR,
                limits,
                sink);
    }

    /** As {@link #getRecord}, but a host's bare word that there is no such record proves nothing. Its whole repository does. */
    public void getProof(RecordUri uri, OutputStream sink) throws FetchException {
        try {
            getRecord(uri, sink);
        } catch (FetchException e) {
            if (e.kind() != FetchException.Kind.UNSUPPORTED || e.status() != null) {
                throw e;
            }
            getRepo(uri.did(), sink);
        }
    }

    /** Nothing here checks the bytes against the CID. */
    public void getBlob(Did did, Cid cid, OutputStream sink) throws FetchException {
        call(method("getBlob", "did", did, "cid", cid), "*/*", limits, sink);
    }

    public Standing standing(Did did) throws FetchException {
        JsonNode answer = json(method("getRepoStatus", "did", did));
        if (!answer.path("active").isBoolean()) {
            throw new FetchException(host.getAuthority() + " answered getRepoStatus with no status");
        }
        AccountStatus status = new AccountStatus(
                answer.path("active").booleanValue(), answer.path("status").textValue());
        if (!status.active()) {
            return new Standing(status, null);
        }
        String rev = (answer.has("rev") ? answer : json(method("getLatestCommit", "did", did)))
                .path("rev")
                .asText();
        return new Standing(status, Tid.isValid(rev) ? new Tid(rev) : null);
    }

    /** Lists the accounts that have records of a collection, or all accounts if that is null. */
    public Page list(@Nullable Nsid collection, @Nullable String cursor) throws FetchException {
        URI url = collection == null
                ? method("listRepos", "limit", PAGE)
                : method("listReposByCollection", "collection", collection, "limit", PAGE);
        JsonNode answer = json(cursor == null ? url : Urls.withParameter(url, "cursor", cursor));
        if (!answer.path("repos").isArray()) {
            throw new FetchException(host.getAuthority() + " answered with no list of repos");
        }
        String next = answer.path("cursor").asText("");
        return new Page(
                answer.path("repos")
                        .valueStream()
                        .filter(repo -> repo.path("active").asBoolean(true))
                        .map(repo -> repo.path("did").asText())
                        .filter(Did::isValid)
                        .map(Did::new)
                        .toList(),
                next.isEmpty() || next.equals(cursor) || next.contains("\0") ? null : next);
    }

    /** The collections that a PDS says an account has. */
    public List<Nsid> collections(Did did) throws FetchException {
        return json(xrpc("com.atproto.repo.describeRepo", "repo", did))
                .path("collections")
                .valueStream()
                .map(JsonNode::asText)
                .filter(Nsid::isValid)
                .map(Nsid::new)
                .toList();
    }

    /** Some of the records that a PDS says a collection has, the greatest key first. The values are unproved, and dropped. */
    public List<RecordUri> records(Did did, Nsid collection, @Nullable RecordKey before, int limit)
            throws FetchException {
        URI url = xrpc("com.atproto.repo.listRecords", "repo", did, "collection", collection, "limit", limit);
        return json(before == null ? url : Urls.withParameter(url, "cursor", before))
                .path("records")
                .valueStream()
                .flatMap(record -> AtUri.tryParse(record.path("uri").asText()).flatMap(AtUri::asRecord).stream())
                .filter(uri -> uri.did().equals(did) && uri.collection().equals(collection))
                .limit(limit)
                .toList();
    }

    private URI method(String name, Object... parameters) {
        return xrpc("com.atproto.sync." + name, parameters);
    }

    private URI xrpc(String name, Object... parameters) {
        return Urls.xrpc(URI.create(host.toString().replaceFirst("^ws", "http")), name, parameters);
    }

    private JsonNode json(URI url) throws FetchException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        call(url, "application/json", new DownloadLimits(MAX_JSON_BYTES, limits.patience()), body);
        return new HttpAnswer(200, Bytes.wrap(body.toByteArray())).json();
    }

    private void call(URI url, String accept, DownloadLimits cost, OutputStream sink) throws FetchException {
        String what = url.getPath().replaceFirst(".*\\.", "") + " at " + host.getAuthority();
        GuardedHttpClient.Download download;
        try {
            download = http.download(url, accept, cost, sink);
        } catch (DownloadLimits.TooLargeException | ForbiddenHostException e) {
            throw new FetchException(what + " is refused: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new FetchException(
                    what + " failed: " + Supervisor.describe(e), FetchException.Kind.HOST, Duration.ZERO, null);
        }
        if (!download.waitAsked().isZero()) {
            onWaitAsked.accept(download.waitAsked());
        }
        int code = download.answer().status();
        if (code != 200) {
            String error = download.answer().json().path("error").asText();
            FetchException.Kind kind = switch (code) {
                case 429 -> FetchException.Kind.RATE_LIMITED;
                case 503 -> FetchException.Kind.HOST;
                case 400, 404, 501 -> FetchException.Kind.UNSUPPORTED;
                default -> FetchException.Kind.CALL;
            };
            throw new FetchException(
                    (what + " answered " + code + " " + Quoting.oneLine(error, 60)).strip(),
                    kind,
                    download.waitAsked(),
                    code < 500 ? STATUS_ERRORS.get(error) : null);
        }
    }
}
