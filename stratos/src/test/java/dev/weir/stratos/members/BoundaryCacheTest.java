package dev.weir.stratos.members;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BoundaryCacheTest {
    private static final Did ADA = new Did("did:plc:ada");
    private static final Set<String> PLANTS = Set.of("plants");

    private final AtomicLong nanos = new AtomicLong();
    private final List<CompletableFuture<Set<String>>> lookups = new ArrayList<>();
    private final List<Did> changes = new CopyOnWriteArrayList<>();
    private final BoundaryCache cache = new BoundaryCache(
            did -> {
                lookups.add(new CompletableFuture<>());
                return lookups.get(lookups.size() - 1);
            },
            changes::add,
            nanos::get);

    private void rememberPlants() {
        CompletableFuture<Set<String>> first = cache.get(ADA);
        lookups.get(0).complete(PLANTS);
        assertThat(first.join()).isEqualTo(PLANTS);
    }

    @Test
    void viewersShareOneLookupUntilItIsDueAndThenNobodyWaitsForTheNext() {
        rememberPlants();
        assertThat(cache.get(ADA)).isCompletedWithValue(PLANTS);
        assertThat(lookups).hasSize(1);

        nanos.set(BoundaryCache.REFRESH.toNanos());
        assertThat(cache.get(ADA)).isCompletedWithValue(PLANTS);
        lookups.get(1).complete(Set.of());

        assertThat(cache.get(ADA)).isCompletedWithValue(Set.of());
        assertThat(changes).contains(ADA);
    }

    @Test
    void whileTheServiceFailsAnAnswerLastsTenSecondsAndNoLonger() {
        rememberPlants();
        nanos.set(Duration.ofSeconds(10).toNanos() - 1);
        assertThat(cache.get(ADA)).isCompletedWithValue(PLANTS);
        lookups.get(1).completeExceptionally(new IllegalStateException("down"));

        nanos.incrementAndGet();
        assertThat(cache.get(ADA)).isCompletedWithValue(Set.of());

        nanos.addAndGet(BoundaryCache.RETRY.toNanos());
        CompletableFuture<Set<String>> later = cache.get(ADA);
        lookups.get(2).complete(PLANTS);
        assertThat(later.join()).isEqualTo(PLANTS);
    }

    @Test
    void aLookupThatBeganBeforeADepartureIsNotRemembered() {
        CompletableFuture<Set<String>> early = cache.get(ADA);
        assertThat(cache.forget(ADA)).isTrue();
        lookups.get(0).complete(PLANTS);
        early.join();

        CompletableFuture<Set<String>> next = cache.get(ADA);
        lookups.get(1).complete(Set.of());
        assertThat(next.join()).isEmpty();
    }
}
