package dev.weir.bench.faults;

import dev.weir.bench.harness.Child;
import java.io.IOException;
import java.util.function.Function;

/** A process that is started again after each kill or stop. */
final class Respawning<T extends AutoCloseable> implements AutoCloseable {
    private final Starter<T> starter;
    T current;

    interface Starter<T> {
        T start() throws IOException;
    }

    Respawning(Starter<T> starter) throws IOException {
        this.starter = starter;
        current = starter.start();
    }

    void kill(Function<T, Child> child) {
        child.apply(current).process().destroyForcibly().onExit().join();
    }

    void killAndStart(Function<T, Child> child) throws IOException {
        kill(child);
        start();
    }

    void start() throws IOException {
        current = starter.start();
    }

    @Override
    public void close() throws IOException {
        try {
            current.close();
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
