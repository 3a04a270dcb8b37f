package dev.weir.queryapi.xrpc;

import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Tid;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.revisions.Indexed;
import dev.weir.queryapi.revisions.RevisionWatch;
import dev.weir.queryapi.select.Directory;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How new one request wants its answer to be, and how new the snapshot was that it got. For one thread at a time. */
public final class Freshness {
    private static final String REV = "awaitRev";
    private static final String REPO = "awaitRepo";

    /** The parameters that it reads. */
    public static final Set<String> PARAMETERS = Set.of(REV, REPO);

    private final @Nullable Did viewer;
    private final @Nullable Tid rev;
    private final @Nullable AtIdentifier named;

    /** Whose commit is awaited. It stays null for a handle that the index does not know. */
    private @Nullable Did account;

    /** Null until the tables have been read. */
    private @Nullable Map<Did, Indexed> seen;

    public Freshness(Request request, @Nullable Did viewer) {
        this.viewer = viewer;
        rev = request.find(REV, typed -> new Tid(typed.strip())).orElse(null);
        named = request.find(REPO, AtIdentifier::parseTyped).orElse(viewer);
        if (rev != null && named == null) {
            throw HttpError.badParameter(REPO, "must name the account of " + REV + ", since nobody is signed in");
        }
    }

    /** Ends when the awaited commit is indexed, or is waited for no longer. */
    public CompletableFuture<Boolean> await(RevisionWatch watch, Queries queries, LiveApp app) {
        if (rev == null) {
            return CompletableFuture.completedFuture(true);
        }
        account = named instanceof Handle handle
                ? queries.snapshots.read(reads -> ownerOf(handle, reads, app)).orElse(null)
                : (Did) named;
        return account == null
                ? CompletableFuture.completedFuture(false)
                : watch.indexed(app.plan().name(), account, rev);
    }

    private static Optional<Did> ownerOf(Handle handle, Reads reads, LiveApp app) {
        Statements statements = new Statements(new Scope(app, new Arguments(Map.of(), null, Instant.EPOCH)));
        return Optional.ofNullable(
                new Directory(reads, statements).resolve(Set.of(handle)).get(handle));
    }

    /** Answers with headers that say what the very snapshot of the answer had, even if that is a {@code NotFound}. */
    Response answer(Queries queries, AppQuery called, Request request) {
        List<Did> accounts = Stream.of(viewer, account).filter(Objects::nonNull).toList();
        if (accounts.isEmpty() && rev == null) {
            return queries.answer(called.app(), called.query(), request, viewer);
        }
        UnaryOperator<Reads> onlooker = reads -> {
            if (seen == null) { // the first snapshot, should an answer take several
                seen = Indexed.read(reads, called.app(), accounts);
            }
            return reads;
        };
        return Response.recovering(
                () -> queries.answer(called.app(), called.query(), request, viewer, onlooker)
                        .then(answer -> {
                            Response marked = answer;
                            for (Map.Entry<String, String> header : headers().entrySet()) {
                                marked = marked.withHeader(header.getKey(), header.getValue());
                            }
                            return marked;
                        }),
                failure -> {
                    throw failure instanceof HttpError error ? error.withHeaders(headers()) : failure;
                });
    }

    /** Of these, a PDS passes on all but {@code Weir-Pending-Rev}. */
    private Map<String, String> headers() {
        Map<String, String> headers = new HashMap<>();
        if (seen == null) {
            return headers;
        }
        Indexed own = viewer == null ? null : seen.get(viewer);
        if (own != null) {
            headers.put("Atproto-Repo-Rev", own.latest().value());
        }
        Indexed awaited = account == null ? null : seen.get(account);
        if (rev != null && (awaited == null || !awaited.has(rev))) {
            headers.put("Weir-Pending-Rev", rev.value());
            headers.put("Retry-After", "1");
        }
        return headers;
    }
}
