package dev.weir.cli.signin;

import static dev.weir.cli.signin.FakeAuthServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Write;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Lets the accounts of a {@link TestNetwork} sign in and write. It checks tokens, scopes and swaps, but no lexicon. */
public final class FakePds {
    /** The CID of a longer upload is that of its start. */
    private static final int HASHED_BYTES = 2 << 20;

    public final FakeAuthServer auth;

    private final TestNetwork net;
    private volatile Function<Request, Response> override = request -> null;
    private volatile boolean losesFrames;
    private volatile boolean namesCommits = true;

    /** It takes over {@link TestNetwork#intercept}. */
    public FakePds(TestNetwork net) {
        this.net = net;
        auth = new FakeAuthServer(net.url(), net.network);
        net.intercept(request -> Optional.ofNullable(override.apply(request)).orElseGet(() -> answer(request)));
    }

    /** Lets the function answer first. Where it returns null, the PDS answers. */
    public void intercept(Function<Request, Response> answer) {
        override = answer;
    }

    /** Whether the relay never hears of the writes that follow. */
    public void loseFrames(boolean isLosing) {
        losesFrames = isLosing;
    }

    /** Whether the answers to the writes that follow have their {@code commit}, which the lexicons leave optional. */
    public void namesCommits(boolean isNaming) {
        namesCommits = isNaming;
    }

    private Response withCommit(Did did, Map<String, String> fields) {
        Map<String, Object> answer = new HashMap<>(fields);
        if (namesCommits) {
            answer.put("commit", commitOf(did));
        }
        return json(answer);
    }

    private void commit(Did did, Write write) {
        if (losesFrames) {
            net.network.commitUnannounced(did, List.of(write), Instant.now());
        } else {
            net.commit(did, write);
        }
    }

    /** What it answers if nothing intercepts; null for what is left to the network. */
    public Response answer(Request request) {
        return switch (request.path().replaceFirst("^/xrpc/com\\.atproto\\.", "")) {
            case "repo.createRecord", "repo.putRecord", "repo.deleteRecord" -> auth.withNonce(() -> write(request));
            case "repo.uploadBlob" -> auth.withNonce(() -> upload(request));
            case "server.getSession" ->
                auth.withNonce(
                        () -> json(Map.of("did", auth.grantOf(request).did.value())));

            default -> auth.handle(request);
        };
    }

    private synchronized Response write(Request request) {
        FakeAuthServer.Grant grant = auth.grantOf(request);
        JsonNode body = Json.parse(new String(request.body().toArray(), UTF_8));
        Proofs.require(body.get("repo").asText().equals(grant.did.value()), "InvalidRequest");
        RepoPath path = RepoPath.parse(
                body.get("collection").asText() + "/" + body.get("rkey").asText());
        List<Action> actions = request.path().endsWith("putRecord")
                ? List.of(Action.CREATE, Action.UPDATE)
                : List.of(body.has("record") ? Action.CREATE : Action.DELETE);
        requireScope(actions.stream()
                .allMatch(action -> ScopeSet.parse(grant.scope).allowsRecord(path.collection(), action)));
        Bytes earlier = net.network.records(grant.did).get(path);
        String current = earlier == null ? null : Cid.ofBlock(earlier).toString();
        Proofs.require(
                !body.has("swapRecord")
                        || Objects.equals(current, body.get("swapRecord").textValue()),
                "InvalidSwap");
        if (!body.has("record")) {
            if (earlier == null) {
                return json(Map.of());
            }
            commit(grant.did, Write.delete(path));
            return withCommit(grant.did, Map.of());
        } else if (earlier != null && actions.size() == 1) {
            throw new HttpError(500, "InternalServerError", "Internal Server Error");
        }
        Write write = Write.put(path, DataJson.parseMap(body.get("record").toString()));
        commit(grant.did, write);
        return withCommit(
                grant.did,
                Map.of(
                        "uri", new RecordUri(grant.did, path).toString(),
                        "cid", Cid.ofBlock(write.block()).toString()));
    }

    private Response upload(Request request) {
        String type = request.headers().get("content-type");
        requireScope(ScopeSet.parse(auth.grantOf(request).scope).allowsUpload(type));
        try {
            Bytes file = Bytes.wrap(request.content().readNBytes(HASHED_BYTES));
            long size = file.length() + request.content().transferTo(OutputStream.nullOutputStream());
            Map<String, String> link = Map.of("$link", Cid.ofBlob(file).toString());
            return json(Map.of("blob", Map.of("$type", "blob", "ref", link, "mimeType", type, "size", size)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void requireScope(boolean isGranted) {
        if (!isGranted) {
            throw new HttpError(403, "ScopeMissingError", "The grant lacks a scope");
        }
    }

    private Map<String, String> commitOf(Did did) {
        String rev = String.valueOf(net.network.find(did).orElseThrow().rev());
        return Map.of("cid", net.network.head(did).toString(), "rev", rev);
    }
}
