package dev.weir.queryapi.blobs;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Brings blobs from their owners' PDSes into the cache. All who want one at the same time share one download. */
final class BlobFetcher implements AutoCloseable {
    private static final int MAX_UNDER_WAY = 4096;

    /** A blob that has failed this often, never with a longer gap than {@link #REST}, is not asked for until then. */
    static final int TRIES = 8;

    private static final Duration REST = Duration.ofSeconds(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
    private static final int REMEMBERED = 10_000;

    /** The queue of the files that an earlier process left. No host has this name. */
    private static final String DISK = "the cache";

    private record Failures(int count, BlobRefusal.Refused last) {}

    private final BlobCache cache;
    private final GuardedHttpClient http;
    private final DidCache documents;
    private final DownloadLimits limits;
    private final BlobMetrics metrics;
    private final HostTurns turns = new HostTurns();
    private final Map<BlobId, CompletableFuture<Void>> underWay = new ConcurrentHashMap<>();
    private final Cache<BlobId, Failures> failures =
            Caffeine.newBuilder().maximumSize(REMEMBERED).expireAfterWrite(REST).build();

    /** The hosts that have asked for a pause. */
    private final Cache<URI, Duration> paused = Caffeine.newBuilder()
            .maximumSize(REMEMBERED)
            .expireAfter(com.github.benmanes.caffeine.cache.Expiry.<URI, Duration>writing(
                    (host, asked) -> Collections.min(List.of(asked, LONGEST_PAUSE))))
            .build();

    BlobFetcher(BlobCache cache, GuardedHttpClient http, DidCache documents, BlobLimits limits, BlobMetrics metrics) {
        this.cache = cache;
        this.http = http;
        this.documents = documents;
        this.limits = new DownloadLimits(limits.blobBytes(), limits.patience());
        this.metrics = metrics;
    }

    /** Ends when the blob is in the cache, or fails with a {@link BlobRefusal.Refused}. It goes on if nobody waits. */
    CompletableFuture<Void> fetch(BlobId id) {
        Failures earlier = failures.getIfPresent(id);
        if (earlier != null && earlier.count() >= TRIES) {
            throw earlier.last();
        } else if (underWay.size() >= MAX_UNDER_WAY && !underWay.containsKey(id)) {
            throw BlobRefusal.BUSY.because("Too many blobs are being fetched. Try again.");
        }
        CompletableFuture<Void> mine = new CompletableFuture<>();
        CompletableFuture<Void> other = underWay.putIfAbsent(id, mine);
        if (other != null) {
            return other.copy();
        }
        CompletableFuture<Void> checked =
                cache.has(id) ? turns.run(DISK, () -> cache.check(id)) : CompletableFuture.completedFuture(null);
        var unused = checked.thenCompose(done -> cache.has(id) ? checked : fromOwner(id))
                .whenComplete((done, failure) -> end(id, mine, failure));
        return mine.copy();
    }

    private void end(BlobId id, CompletableFuture<Void> fetch, @Nullable Throwable failure) {
        if (failure != null && failure.getCause() instanceof BlobRefusal.Refused refused) {
            failures.asMap().merge(id, new Failures(1, refused), (old, one) -> new Failures(old.count() + 1, refused));
        }
        underWay.remove(id);
        if (failure == null) {
            fetch.complete(null);
        } else {
            fetch.completeExceptionally(failure);
        }
    }

    /** The document at hand may be from before the account moved, so a failure is a reason to look again. */
    private CompletableFuture<Void> fromOwner(BlobId id) {
        long recently = System.nanoTime() - REST.toNanos();
        return documents
                .resolve(id.owner())
                .thenApply(found -> pdsOf(id, found))
                .thenCompose(pds -> from(pds, id)
                        .exceptionallyCompose(failure -> documents
                                .resolveSince(id.owner(), recently)
                                .thenCompose(fresh -> fresh instanceof Lookup.Found
                                                && !pdsOf(id, fresh).equals(pds)
                                        ? from(pdsOf(id, fresh), id)
                                        : CompletableFuture.failedFuture(failure))));
    }

    private static URI pdsOf(BlobId id, Lookup<DidDocument> lookup) {
        if (lookup instanceof Lookup.Failed<DidDocument> failed) {
            throw BlobRefusal.UPSTREAM.because("Cannot look up " + id.owner() + ": " + failed.reason());
        }
        URI pds = lookup instanceof Lookup.Found<DidDocument> found
                ? found.value().pds()
                : null;
        if (pds == null) {
            throw BlobRefusal.MISSING.because(id.owner() + " has no PDS to fetch the blob from");
        }
        return pds;
    }

    private CompletableFuture<Void> from(URI pds, BlobId id) {
        return turns.run(String.valueOf(pds.getAuthority()).toLowerCase(Locale.ROOT), () -> download(pds, id));
    }

    private void download(URI pds, BlobId id) {
        if (paused.getIfPresent(pds) != null) {
            throw BlobRefusal.BUSY.because(pds.getAuthority() + " has asked for a pause. Try again later.");
        }
        try (BlobCache.Draft draft = cache.draft(id)) {
            new HostClient(http, pds, limits, asked -> paused.put(pds, asked)).getBlob(id.owner(), id.cid(), draft);
            if (!draft.keep()) {
                throw BlobRefusal.MISMATCH.because(
                        "What " + pds.getAuthority() + " sent does not hash to " + id.cid() + ", so it is not served");
            }
            metrics.fetched.increment();
        } catch (FetchException e) {
            throw refusalOf(e);
        }
    }

    private BlobRefusal.Refused refusalOf(FetchException failure) {
        if (failure.getCause() instanceof DownloadLimits.TooLargeException) {
            return BlobRefusal.TOO_LARGE.because("The blob is larger than the limit of " + limits.maxBytes()
                    + " bytes, which --max-blob-size and --blob-cache-size set");
        }
        return switch (failure.kind()) {
            case UNSUPPORTED -> BlobRefusal.MISSING.because("The PDS does not have it: " + failure.getMessage());
            case RATE_LIMITED -> BlobRefusal.BUSY.because(failure.getMessage());
            case HOST, CALL -> BlobRefusal.UPSTREAM.because(failure.getMessage());
        };
    }

    @Override
    public void close() {
        turns.close();
    }
}
