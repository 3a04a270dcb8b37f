package dev.weir.admin.why;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a record or an account stands.
 *
 * @param details sentences, the most telling first
 * @param next what to do about it; null if nothing is needed
 */
public record Explanation(
        String subject,
        Verdict verdict,
        List<String> details,
        @Nullable String next) {
    /** The answer in a word. The labels are part of the interface. */
    public enum Verdict {
        SERVED,
        /** A stub that is served, and whose content nobody is shown. */
        LOCKED,
        /** Private content is kept, and no stub stands for it. */
        NO_STUB,
        /** In the log, and on its way to the tables. */
        INDEXING,
        QUARANTINED,
        HIDDEN,
        REFUSED,
        WAITING,
        /** The account is tracked, and has no such record. */
        ABSENT,
        NEVER_SEEN,
        NOT_WANTED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public MapValue toValue() {
        return MapValue.builder()
                .put("subject", subject)
                .put("verdict", verdict.label())
                .put("details", details.stream().map(Value.Text::new).toList())
                .putText("remedy", next)
                .build();
    }
}
