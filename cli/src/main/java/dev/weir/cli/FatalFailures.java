package dev.weir.cli;

import dev.weir.atproto.concurrent.Fatal;
import dev.weir.atproto.concurrent.StopSignal;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Turns a {@link Fatal} failure on any thread into an orderly stop of the process. */
final class FatalFailures implements Thread.UncaughtExceptionHandler {
    private final StopSignal stop;
    private final AtomicReference<@Nullable RuntimeException> first = new AtomicReference<>();

    FatalFailures(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
        Optional<RuntimeException> fatal = Fatal.within(failure);
        if (fatal.isPresent()) {
            first.compareAndSet(null, fatal.get());
            stop.raise();
        } else {
            LoggerFactory.getLogger(FatalFailures.class).error("The thread {} has failed", thread.getName(), failure);
        }
    }

    /** Why the process was stopped; empty if nothing fatal happened. */
    Optional<String> message() {
        return Optional.ofNullable(first.get()).map(Throwable::getMessage);
    }
}
