package dev.weir.atproto.identity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class DidCacheTest {
    private static final Did DID = new Did("did:plc:ana");

    private final AtomicLong now = new AtomicLong();
    private final List<CompletableFuture<Lookup<DidDocument>>> calls = new ArrayList<>();
    private final DidCache cache = new DidCache(
            did -> {
                calls.add(new CompletableFuture<>());
                return calls.get(calls.size() - 1);
            },
            now::get);

    private static Lookup<DidDocument> named(String handle) {
        return new Lookup.Found<>(new DidDocument(DID, null, null, new Handle(handle)));
    }

    @Test
    void callersShareOneLookupAndAFailureIsNotKept() {
        assertThat(cache.resolve(DID)).isSameAs(cache.resolve(DID));
        calls.get(0).complete(new Lookup.Failed<>("down"));
        assertThat(cache.resolve(DID)).isNotDone();
        assertThat(calls).hasSize(2);
    }

    @Test
    void aLookupThatBeganBeforeAMomentDoesNotAnswerForIt() {
        now.set(10);
        cache.resolve(DID);
        now.set(30);
        cache.resolveSince(DID, 5);
        assertThat(calls).hasSize(1);
        cache.resolveSince(DID, 20);
        cache.resolveSince(DID, 25);
        assertThat(calls).hasSize(2);
    }

    @Test
    void anOldDocumentServesWhileItIsRefreshedButNotForever() {
        cache.resolve(DID);
        calls.get(0).complete(named("old.test"));

        now.addAndGet(Duration.ofHours(2).toNanos());
        assertThat(cache.resolve(DID)).isCompletedWithValue(named("old.test"));
        calls.get(1).complete(new Lookup.Failed<>("down"));
        assertThat(cache.resolve(DID)).isCompletedWithValue(named("old.test"));

        now.addAndGet(Duration.ofMinutes(2).toNanos());
        cache.resolve(DID);
        calls.get(2).complete(named("new.test"));
        assertThat(cache.resolve(DID)).isCompletedWithValue(named("new.test"));

        now.addAndGet(Duration.ofHours(25).toNanos());
        assertThat(cache.resolve(DID)).isNotDone();
    }
}
