package dev.weir.atproto.identity;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.syntax.Did;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers DID documents, and lets everyone who asks at the same time share one look-up. A document is refreshed in
 * the background after an hour and dropped after a day, because the firehose does not announce every change.
 */
public final class DidCache {
    private static final int MAX_DOCUMENTS = 50_000;
    private static final long FRESH = Duration.ofHours(1).toNanos();
    private static final long USABLE = Duration.ofDays(1).toNanos();
    private static final long ABSENCE_KEPT = Duration.ofSeconds(2).toNanos();
    private static final long BETWEEN_REFRESHES = Duration.ofMinutes(1).toNanos();

    private final DidResolver resolver;
    private final LongSupplier nanoTime;
    private final Cache<Did, Entry> entries = Caffeine.newBuilder()
            .maximumSize(MAX_DOCUMENTS)
            .executor(Runnable::run)
            .build();

    private record Entry(long askedAt, CompletableFuture<Lookup<DidDocument>> answer, AtomicLong refreshedAt) {}

    public DidCache(DidResolver resolver, LongSupplier nanoTime) {
        this.resolver = resolver;
        this.nanoTime = nanoTime;
    }

    /** The account's document. The future is already complete if one is at hand. */
    public CompletableFuture<Lookup<DidDocument>> resolve(Did did) {
        long now = nanoTime.getAsLong();
        Entry entry = entries.getIfPresent(did);
        if (entry == null || !isUsable(entry, now)) {
            return resolveSince(did, now - USABLE);
        }
        long refreshedAt = entry.refreshedAt().get();
        if (now - entry.askedAt() > FRESH
                && now - refreshedAt > BETWEEN_REFRESHES
                && entry.refreshedAt().compareAndSet(refreshedAt, now)) {
            Entry next = ask(did);
            var unused = next.answer().thenAccept(answer -> {
                if (!(answer instanceof Lookup.Failed)) {
                    entries.asMap().replace(did, entry, next);
                }
            });
        }
        return entry.answer();
    }

    /** The last document that was found, if it is at hand. It starts no look-up. */
    public @Nullable DidDocument peek(Did did) {
        Entry entry = entries.getIfPresent(did);
        return entry != null && entry.answer().getNow(null) instanceof Lookup.Found<DidDocument> found
                ? found.value()
                : null;
    }

    /**
     * A document that was asked for at or after {@code moment}, on this cache's clock. Pass the time at which a frame
     * arrived, and the answer reflects every change made before that frame was sent.
     */
    public CompletableFuture<Lookup<DidDocument>> resolveSince(Did did, long moment) {
        AtomicReference<@Nullable Entry> replaced = new AtomicReference<>();
        Entry current = requireNonNull(entries.asMap().compute(did, (key, entry) -> {
            if (entry != null && entry.askedAt() - moment >= 0 && isUsable(entry, nanoTime.getAsLong())) {
                return entry;
            }
            replaced.set(entry);
            return ask(did);
        }));
        Entry earlier = replaced.get();
        if (earlier != null && earlier.answer().getNow(null) instanceof Lookup.Found) {
            // An outage must not take away a key that is still good. Whoever needs a fresher one asks again.
            var unused = current.answer().thenAccept(answer -> {
                if (answer instanceof Lookup.Failed) {
                    entries.asMap().replace(did, current, earlier);
                }
            });
        }
        return current.answer();
    }

    private Entry ask(Did did) {
        long now = nanoTime.getAsLong();
        return new Entry(now, resolver.resolve(did), new AtomicLong(now));
    }

    private static boolean isUsable(Entry entry, long now) {
        if (!entry.answer().isDone()) {
            return true;
        }
        Lookup<DidDocument> answer = entry.answer().join();
        long age = now - entry.askedAt();
        return answer instanceof Lookup.Found ? age <= USABLE : answer instanceof Lookup.Absent && age <= ABSENCE_KEPT;
    }
}
