package dev.weir.queryapi.xrpc;

import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.reuse.Shelves;
import dev.weir.queryapi.select.Allowance;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.select.SlowRankings;
import dev.weir.queryapi.stubs.Reader;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.stubs.StubUse;
import java.net.URI;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Answers the queries of any app, for any viewer. It takes the viewer's identity on trust. */
public final class Queries {
    final Snapshots snapshots;
    final Clock clock;
    final Supplier<URI> publicUrl;
    final SlowRankings rankings = new SlowRankings();
    final Shelves shelves = new Shelves();

    private final Readers readers;

    /** One for which every stub stays locked. */
    public Queries(Snapshots snapshots, Clock clock, Supplier<URI> publicUrl) {
        this(snapshots, clock, publicUrl, Readers.NONE);
    }

    /** The URL is the address at which clients reach this service. */
    public Queries(Snapshots snapshots, Clock clock, Supplier<URI> publicUrl, Readers readers) {
        this.readers = readers;
        this.snapshots = snapshots;
        this.clock = clock;
        this.publicUrl = publicUrl;
    }

    /**
     * Answers one request.
     *
     * @param viewer null for a caller who is not signed in
     * @throws HttpError if the request is at fault, or finds nothing
     */
    public Response answer(LiveApp app, Query query, Request request, @Nullable Did viewer) {
        return answer(app, query, request, viewer, UnaryOperator.identity());
    }

    /** The same, but each snapshot goes through {@code onlooker} first, which may read it too or watch what is read. */
    public Response answer(
            LiveApp app, Query query, Request request, @Nullable Did viewer, UnaryOperator<Reads> onlooker) {
        if (query.inputs().needsViewer() && viewer == null) {
            throw new HttpError(
                    401,
                    "AuthenticationRequired",
                    "This query answers only a caller who is signed in. Sign in, or send a service token.");
        }
        // Only a query with stubs waits to hear of the viewer's boundaries, and it holds no worker meanwhile.
        CompletableFuture<Reader> reader =
                readers.of(viewer != null && new StubUse(app.plan()).isIn(query) ? viewer : null);
        return Response.after(reader, () -> {
            try {
                return new QueryCall(this, app, query, request, viewer, reader.join(), snapshots.through(onlooker))
                        .answer();
            } catch (Allowance.ExceededException e) {
                throw HttpError.invalidRequest(String.valueOf(e.getMessage()));
            }
        });
    }
}
