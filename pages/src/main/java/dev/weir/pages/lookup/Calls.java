package dev.weir.pages.lookup;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.weir.atproto.pds.FetchException;
import dev.weir.queryapi.blobs.HostTurns;
import io.github.bucket4j.Bucket;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** The calls that pages make to PDSes: shared by all who ask at once, remembered for a while, and paced for each host. */
final class Calls implements AutoCloseable {
    static final int BURST = 150;
    private static final int PER_SECOND = 10;
    private static final long CACHE_BYTES = 16 << 20;
    private static final Duration FOUND = Duration.ofMinutes(1);
    private static final Duration REFUSED = Duration.ofSeconds(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
    private static final int HOSTS = 10_000;

    /** One call. It may throw a {@link Refusal.Refused}. */
    @FunctionalInterface
    interface Call<T> {
        Sized<T> make(Consumer<Duration> onWaitAsked) throws FetchException;
    }

    /** An answer, with about the bytes that it takes. */
    record Sized<T>(T value, int bytes) {}

    private final HostTurns turns = new HostTurns("page-fetch");
    private final Patience patience;
    private final Map<String, Counter> outcomes = new HashMap<>();
    private final AsyncCache<Object, Sized<?>> answers = Caffeine.newBuilder()
            .maximumWeight(CACHE_BYTES)
            .<Object, Sized<?>>weigher((key, answer) -> 1024 + answer.bytes())
            .expireAfter(Expiry.<Object, Sized<?>>writing(
                    (key, answer) -> answer.value() instanceof Refusal.Refused ? REFUSED : FOUND))
            .buildAsync();
    private final Cache<String, Bucket> paces =
            Caffeine.newBuilder().maximumSize(HOSTS).expireAfterAccess(FOUND).build();
    private final Cache<String, Duration> pauses = Caffeine.newBuilder()
            .maximumSize(HOSTS)
            .expireAfter(
                    Expiry.<String, Duration>writing((host, asked) -> Collections.min(List.of(asked, LONGEST_PAUSE))))
            .build();

    Calls(Patience patience, MeterRegistry registry) {
        this.patience = patience;
        for (String outcome : List.of("found", "absent", "failed")) {
            outcomes.put(
                    outcome,
                    Counter.builder("weir.page.fetches")
                            .description("Calls to PDSes for what pages show and no app indexes")
                            .tag("outcome", outcome)
                            .register(registry));
        }
    }

    /** Equal keys must stand for calls with the same type of answer. */
    @SuppressWarnings("unchecked")
    <T> T get(String host, Object key, Budget budget, Call<T> call) {
        CompletableFuture<Sized<?>> answer = answers.getIfPresent(key);
        if (answer == null) {
            budget.spend();
            answer = answers.get(key, (unused, executor) -> start(host, call));
        }
        Object value = patience.await(host, answer, budget).value();
        if (value instanceof Refusal.Refused refused) {
            throw refused;
        }
        return (T) value;
    }

    private CompletableFuture<Sized<?>> start(String host, Call<?> call) {
        if (pauses.getIfPresent(host) != null
                || !paces.get(host, unused -> newPace()).tryConsume(1)) {
            throw Refusal.RATE_LIMITED.because(
                    "Too much is being fetched from " + host + ". Try again in a few seconds");
        }
        Sized<?> busy = new Sized<>(Refusal.BUSY.because("Too many fetches wait for " + host + ". Try again"), 0);
        long asked = System.nanoTime();
        AtomicReference<Sized<?>> result = new AtomicReference<>(busy);
        return turns.run(host, () -> {
                    if (System.nanoTime() - asked < REFUSED.toNanos()) { // or else nobody waits for it any more
                        result.set(make(host, call));
                    }
                })
                .handle((done, failure) -> result.get());
    }

    private static Bucket newPace() {
        return Bucket.builder()
                .addLimit(limit -> limit.capacity(BURST).refillGreedy(PER_SECOND, Duration.ofSeconds(1)))
                .withNanosecondPrecision()
                .build();
    }

    private Sized<?> make(String host, Call<?> call) {
        Refusal.Refused refused;
        try {
            Sized<?> answer = call.make(asked -> pauses.put(host, asked));
            count("found");
            return answer;
        } catch (FetchException e) {
            refused = refusalOf(e);
        } catch (Refusal.Refused e) {
            refused = e;
        }
        count(refused.reason() == Refusal.NOT_FOUND || refused.reason() == Refusal.HIDDEN ? "absent" : "failed");
        return new Sized<>(refused, 0);
    }

    private void count(String outcome) {
        Objects.requireNonNull(outcomes.get(outcome)).increment();
    }

    private static Refusal.Refused refusalOf(FetchException failure) {
        if (failure.status() != null) {
            return Refusal.HIDDEN.quietly();
        }
        return switch (failure.kind()) {
            case UNSUPPORTED -> Refusal.NOT_FOUND.quietly();
            case RATE_LIMITED -> Refusal.BUSY.because("The account's server asks for a pause. Try again later");
            case HOST, CALL ->
                Refusal.UPSTREAM.because("The account's server did not give it: " + failure.getMessage());
        };
    }

    @Override
    public void close() {
        turns.close();
    }
}
