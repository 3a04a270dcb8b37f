package dev.weir.storage.entries;

import dev.weir.atproto.syntax.Handle;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What is known about an account's handle.
 *
 * @param handle the handle that led back to the account; null if none does
 * @param verifiedMillis when it last did. Of two accounts with one handle, the later verified has it
 */
public record HandleCheck(@Nullable Handle handle, long verifiedMillis, State state) {
    /** That of an account which has only just been seen. */
    public static final HandleCheck NONE = new HandleCheck(null, 0, State.PENDING);

    /** When to look again. The labels are stored. */
    public enum State {
        /** At once: it is unchecked, or may have changed. */
        PENDING,
        /** Soon: the last check failed. */
        RETRY,
        /** Rarely. */
        SETTLED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static State ofLabel(String label) {
            return valueOf(label.toUpperCase(Locale.ROOT));
        }
    }

    public HandleCheck in(State newState) {
        return new HandleCheck(handle, verifiedMillis, newState);
    }
}
