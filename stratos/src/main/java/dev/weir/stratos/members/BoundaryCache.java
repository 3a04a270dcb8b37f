package dev.weir.stratos.members;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.syntax.Did;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Remembers each account's boundaries on one service for a few seconds, and asks again before they run out. */
final class BoundaryCache {
    /** No answer is used for longer than this after it was asked for. That bounds the access of a removed member. */
    static final Duration LIFE = Duration.ofSeconds(10);

    static final Duration REFRESH = Duration.ofSeconds(4);
    static final Duration RETRY = Duration.ofSeconds(1);

    /** How long a query waits. The look-up goes on, for the next query. */
    private static final Duration PATIENCE = Duration.ofMillis(1500);

    private static final int MAX_ACCOUNTS = 100_000;

    private record Answer(Set<String> boundaries, long askedAt) {}

    /** The newest look-up, and the newest answer from before it. */
    private record Entry(
            long askedAt,
            CompletableFuture<Answer> lookup,
            CompletableFuture<?> waited,
            @Nullable Answer earlier) {
        @Nullable
        Answer newest() {
            return lookup.isDone() && !lookup.isCompletedExceptionally() ? lookup.join() : earlier;
        }

        boolean isDue(long now) {
            return lookup.isDone() && now - askedAt >= (lookup.isCompletedExceptionally() ? RETRY : REFRESH).toNanos();
        }
    }

    private final Function<Did, CompletableFuture<Set<String>>> source;
    private final Consumer<Did> onChange;
    private final LongSupplier nanos;
    private final Cache<Did, Entry> entries = Caffeine.newBuilder()
            .maximumSize(MAX_ACCOUNTS)
            .expireAfterAccess(Duration.ofMinutes(2))
            .build();

    /** The source must not block. The listener hears of an answer that differs from the last, or that came late. */
    BoundaryCache(Function<Did, CompletableFuture<Set<String>>> source, Consumer<Did> onChange, LongSupplier nanos) {
        this.source = source;
        this.onChange = onChange;
        this.nanos = nanos;
    }

    /** Never fails. Without an answer that is fresh enough, there are no boundaries. */
    CompletableFuture<Set<String>> get(Did account) {
        long now = nanos.getAsLong();
        Entry entry = entries.asMap()
                .compute(account, (did, old) -> old == null || old.isDue(now) ? ask(did, old, now) : old);
        return fresh(entry)
                .map(CompletableFuture::completedFuture)
                .orElseGet(() -> entry.waited().thenApply(done -> fresh(entry).orElse(Set.of())));
    }

    private Optional<Set<String>> fresh(Entry entry) {
        return Optional.ofNullable(entry.newest())
                .filter(answer -> nanos.getAsLong() - answer.askedAt() < LIFE.toNanos())
                .map(Answer::boundaries);
    }

    private Entry ask(Did account, @Nullable Entry old, long now) {
        Answer earlier = old == null ? null : old.newest();
        CompletableFuture<Answer> lookup = source.apply(account).thenApply(boundaries -> new Answer(boundaries, now));
        CompletableFuture<Boolean> wasPrompt = lookup.handle((answer, failure) -> true)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        boolean hadFailed = old != null && old.lookup().isCompletedExceptionally();
        var unused = lookup.thenAcceptBoth(wasPrompt, (answer, prompt) -> {
            if (!prompt
                    || hadFailed
                    || (earlier != null && !earlier.boundaries().equals(answer.boundaries()))) {
                onChange.accept(account);
            }
        });
        return new Entry(now, lookup, wasPrompt, earlier);
    }

    /** Also disowns a look-up that is under way. Returns whether anything was remembered. */
    boolean forget(Did account) {
        return entries.asMap().remove(account) != null;
    }
}
