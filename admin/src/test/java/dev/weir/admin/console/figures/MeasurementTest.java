package dev.weir.admin.console.figures;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class MeasurementTest {
    private final AtomicLong seconds = new AtomicLong();
    private final AtomicInteger runs = new AtomicInteger();

    private Measurement<Integer> of(Runnable work) {
        return new Measurement<>(
                "test",
                () -> {
                    work.run();
                    return runs.incrementAndGet();
                },
                9,
                () -> Instant.ofEpochSecond(seconds.get()));
    }

    private static Measured<Integer> fresh(Measurement<Integer> measurement) {
        measurement.refresh().join();
        return measurement.last();
    }

    @Test
    void aSlowCountRestsNineTimesAsLong() {
        Measurement<Integer> slow = of(() -> seconds.addAndGet(2));

        assertThat(fresh(slow).value()).isEqualTo(1);
        seconds.set(19);
        assertThat(fresh(slow).value()).isEqualTo(1);
        seconds.set(20);
        assertThat(fresh(slow).value()).isEqualTo(2);
    }

    @Test
    void aServerThatHangsIsAskedOnceAndOldFiguresDoNotPassForNew() {
        Semaphore answers = new Semaphore(1);
        Measurement<Integer> hanging = of(answers::acquireUninterruptibly);
        fresh(hanging);
        seconds.set(3600);

        CompletableFuture<?> first = hanging.refresh();
        assertThat((Object) hanging.refresh()).isSameAs(first);
        assertThat(hanging.last().value()).isNull();
        assertThat(hanging.last().problem()).isEqualTo("It is still being measured");

        answers.release();
        first.join();
        assertThat(hanging.last().value()).isEqualTo(2);
    }

    @Test
    void aFailureReplacesTheValueUntilTheNextSuccess() {
        AtomicBoolean isDown = new AtomicBoolean();
        Measurement<Integer> flaky = of(() -> {
            if (isDown.get()) {
                throw new IllegalStateException("no answer");
            }
        });
        fresh(flaky);

        isDown.set(true);
        assertThat(fresh(flaky)).isEqualTo(new Measured<>(null, "no answer", Instant.EPOCH));
        isDown.set(false);
        assertThat(fresh(flaky).value()).isEqualTo(2);
    }
}
