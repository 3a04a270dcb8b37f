package dev.weir.queryapi.blobs;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.present.MediaUrls;
import dev.weir.queryapi.viewers.Viewers;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code /blob/DID/CID}. No byte is sent before the whole blob has been held against its CID. */
public final class BlobRoute implements Route, AutoCloseable {
    /** What a service token must be for. */
    private static final Nsid METHOD = new Nsid("com.atproto.sync.getBlob");

    /** Less than the minute after which proxies commonly give up. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(50);

    /** Workers of its own, so that a page full of pictures does not queue ahead of queries. */
    private static final Lane LANE = new Lane("blobs", 4);

    private final BlobAccess access;
    private final Viewers viewers;
    private final BlobCache cache;
    private final BlobMetrics metrics;
    private final BlobFetcher fetcher;
    private final Supervisor sweeper;

    /** The folder is for this route alone: what is no blob there is deleted. */
    public BlobRoute(BlobAccess access, Viewers viewers, Source source, Path folder, MeterRegistry registry)
            throws IOException {
        this.access = access;
        this.viewers = viewers;
        cache = new BlobCache(folder, source.limits().cacheBytes());
        metrics = new BlobMetrics(registry, cache);
        fetcher = new BlobFetcher(cache, source.http(), source.documents(), source.limits(), metrics);
        sweeper = new Supervisor("Sweeping the cache of blobs", new CacheSweep(cache, access));
    }

    /** How blobs are come by. */
    public record Source(GuardedHttpClient http, DidCache documents, BlobLimits limits) {}

    @Override
    public boolean takes(String path) {
        return path.startsWith(MediaUrls.BLOBS);
    }

    @Override
    public String label() {
        return "blob";
    }

    @Override
    public Lane lane() {
        return LANE;
    }

    /** Who is asking matters only for a blob that no stranger may have. */
    @Override
    public Response handle(Request request) {
        request.requireRead();
        BlobId id = BlobId.ofPath(request.path());
        BlobAccess.Namings namings = namingsOf(id);
        return Response.recovering(
                () -> namings.allow(null)
                        ? serveNamed(request, id, null, namings)
                        : viewers.answer(request, METHOD, viewer -> serveNamed(request, id, viewer, namings)),
                this::explain);
    }

    private BlobAccess.Namings namingsOf(BlobId id) {
        BlobAccess.Namings namings = access.of(id);
        if (!namings.exist()) {
            cache.remove(id);
        }
        return namings;
    }

    private Response serveNamed(Request request, BlobId id, @Nullable Did viewer, BlobAccess.Namings namings) {
        Function<BlobAccess.Namings, BlobAnswer> judge =
                known -> new BlobAnswer(request, id.cid(), known.requireType(viewer), viewer == null);
        return serve(id, judge.apply(namings), () -> judge.apply(namingsOf(id)), null);
    }

    /**
     * Serves a blob of a record that is in no table.
     *
     * @param type gives the media type that the record claims, and throws unless the viewer may see that record now
     */
    public Response serveVouched(Request request, BlobId id, boolean isPublic, Supplier<String> type) {
        Supplier<BlobAnswer> judge = () -> new BlobAnswer(request, id.cid(), type.get(), isPublic);
        return Response.recovering(() -> serve(id, judge.get(), judge, null), this::explain);
    }

    /** The checked bytes, for a caller who has judged the record. Empty if they cannot be had, or are too many. */
    public CompletableFuture<Optional<Bytes>> read(BlobId id, int maxBytes) {
        return CompletableFuture.completedFuture(id)
                .thenCompose(fetcher::fetch)
                .thenApply(done -> cache.open(id).flatMap(file -> bytesOf(file, maxBytes)))
                .exceptionally(failure -> {
                    if (failure.getCause() instanceof BlobRefusal.Refused refused) {
                        metrics.count(refused.reason);
                    }
                    return Optional.empty();
                });
    }

    private static Optional<Bytes> bytesOf(Response.FilePart whole, int maxBytes) {
        try (InputStream in = Channels.newInputStream(whole.file().position(0))) {
            return whole.length() > maxBytes ? Optional.empty() : Optional.of(Bytes.wrap(in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rules are applied again after a fetch, which a takedown may have overtaken. */
    private Response serve(
            BlobId id, BlobAnswer answer, Supplier<BlobAnswer> again, @Nullable CompletableFuture<Void> fetched) {
        Optional<Response> ready = answer.unchanged().or(() -> cache.open(id).map(answer::with));
        if (ready.isPresent()) {
            metrics.hits.increment(fetched == null ? 1 : 0);
            return ready.get();
        } else if (fetched != null) {
            fetched.join();
            throw BlobRefusal.NO_ROOM.because("The blob had to make room for others as soon as it came. Try again.");
        }
        CompletableFuture<Void> fetch = fetcher.fetch(id).orTimeout(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS);
        return Response.after(fetch, () -> serve(id, again.get(), again, fetch));
    }

    private Response explain(RuntimeException failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        if (cause instanceof TimeoutException) {
            cause = BlobRefusal.BUSY.because("The blob is still being fetched from its PDS. Try again.");
        }
        if (cause instanceof BlobRefusal.Refused refused) {
            metrics.count(refused.reason);
            return refused.toResponse();
        }
        throw failure;
    }

    @Override
    public void close() {
        sweeper.close();
        fetcher.close();
    }
}
