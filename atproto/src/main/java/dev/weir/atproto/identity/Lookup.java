package dev.weir.atproto.identity;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.ForbiddenHostException;
import dev.weir.atproto.http.HttpAnswer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The outcome of asking the network. "It does not exist" and "no answer" call for different things. */
public sealed interface Lookup<T> {
    /** The answer. */
    record Found<T>(T value) implements Lookup<T> {}

    /** The authority says that there is no such thing, or nothing that Weir may or can use. */
    record Absent<T>(String reason) implements Lookup<T> {}

    /** Nothing is known. Asking again later may help. */
    record Failed<T>(String reason) implements Lookup<T> {}

    /** Passes a value on to the next step, and any other outcome through. */
    default <U> Lookup<U> then(Function<T, Lookup<U>> next) {
        if (this instanceof Found<T> found) {
            return next.apply(found.value());
        }
        return this instanceof Absent<T> absent
                ? new Absent<>(absent.reason())
                : new Failed<>(((Failed<T>) this).reason());
    }

    /** Reads the answer to a call, and turns a call that failed into an outcome. */
    static <T> CompletableFuture<Lookup<T>> of(
            CompletableFuture<HttpAnswer> call, Function<HttpAnswer, Lookup<T>> read) {
        return call.handle((answer, failure) -> {
            if (failure instanceof ForbiddenHostException) {
                return new Absent<>(Supervisor.describe(failure));
            }
            return failure == null ? read.apply(answer) : new Failed<>(Supervisor.describe(failure));
        });
    }
}
