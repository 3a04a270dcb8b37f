package dev.weir.atproto.concurrent;

import java.util.Optional;

/** Marks a failure that no new attempt can mend. A {@link Supervisor} lets it end its thread, and that ends Weir. */
public interface Fatal {
    /** The failure or cause that has the mark. */
    static Optional<RuntimeException> within(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Fatal && cause instanceof RuntimeException found) {
                return Optional.of(found);
            }
        }
        return Optional.empty();
    }
}
