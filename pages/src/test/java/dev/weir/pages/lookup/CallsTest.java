package dev.weir.pages.lookup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weir.atproto.concurrent.Threads;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CallsTest {
    private final Patience patience = new Patience(Duration.ZERO);
    private final Calls calls = new Calls(patience, new SimpleMeterRegistry());
    private final AtomicInteger made = new AtomicInteger();

    @AfterEach
    void close() {
        calls.close();
    }

    private int get(String host, Object key, Budget budget) {
        return calls.get(host, key, budget, onWaitAsked -> new Calls.Sized<>(made.incrementAndGet(), 0));
    }

    private static Budget fresh() {
        return new Budget(() -> true);
    }

    private static Refusal refusalOf(Runnable call) {
        return catchThrowableOfType(Refusal.Refused.class, call::run).reason();
    }

    @Test
    void aClientPastItsLimitGetsOnlyWhatIsCached() {
        assertThat(get("a.test", "one", fresh())).isEqualTo(1);
        assertThat(get("a.test", "one", new Budget(() -> false))).isEqualTo(1);
        assertThat(refusalOf(() -> get("a.test", "two", new Budget(() -> false))))
                .isEqualTo(Refusal.RATE_LIMITED);
        assertThat(made).hasValue(1);
    }

    @Test
    void onePageMakesABoundedNumberOfCalls() {
        Budget budget = fresh();
        assertThat(refusalOf(() -> IntStream.range(0, 100).forEach(key -> get("a.test", key, budget))))
                .isEqualTo(Refusal.BUSY);
        assertThat(made).hasValue(64);
    }

    @Test
    void eachHostIsPacedByItself() {
        assertThat(refusalOf(() -> IntStream.range(0, 5000).forEach(key -> get("a.test", key, fresh()))))
                .isEqualTo(Refusal.RATE_LIMITED);
        assertThat(made.get()).isGreaterThanOrEqualTo(Calls.BURST);
        assertThat(get("b.test", "other", fresh())).isPositive();
    }

    @Test
    void aHostThatAsksForAPauseGetsIt() {
        calls.get("a.test", "first", fresh(), onWaitAsked -> {
            onWaitAsked.accept(Duration.ofMinutes(1));
            return new Calls.Sized<>("", 0);
        });
        assertThat(refusalOf(() -> get("a.test", "second", fresh()))).isEqualTo(Refusal.RATE_LIMITED);
    }

    @Test
    void aSlowHostHoldsOnlyAFewWorkers() throws InterruptedException {
        CompletableFuture<String> slow = new CompletableFuture<>();
        List<Thread> workers = Stream.generate(
                        () -> Threads.start("worker", () -> patience.await("slow.test", slow, fresh())))
                .limit(Patience.PER_HOST)
                .toList();
        while (!patience.isFull("slow.test") && workers.stream().allMatch(Thread::isAlive)) {
            Thread.yield();
        }
        assertThat(refusalOf(() -> patience.await("slow.test", slow, fresh()))).isEqualTo(Refusal.BUSY);
        assertThat(patience.isFull("slow.test"))
                .as("the refusal came while the others still waited")
                .isTrue();
        assertThat(get("quick.test", "key", fresh())).isEqualTo(1);
        slow.complete("");
        for (Thread worker : workers) {
            worker.join();
        }
        assertThat(patience.isFull("slow.test")).isFalse();
    }
}
