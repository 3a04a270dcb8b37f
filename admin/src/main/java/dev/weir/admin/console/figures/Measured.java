package dev.weir.admin.console.figures;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outcome of a measurement: a value, or else the problem. */
public record Measured<T>(@Nullable T value, String problem, Instant time) {
    public Optional<T> find() {
        return Optional.ofNullable(value);
    }
}
