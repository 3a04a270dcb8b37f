package dev.weir.storage.entries;

import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Did;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;

/** What a logged label does. Ingest decides it, so that no other reader needs a clock or an option. The labels are stored. */
public enum LabelEffect {
    APPLIES,
    /** It is a negation, or has expired. It is kept so that an older label which comes later loses to it. */
    NEGATED,
    /** It would apply, but its labeler is no longer one of the operator's. */
    IGNORED;

    public static LabelEffect of(Label label, Instant now, Set<Did> labelers) {
        if (label.isNegation() || (label.expires() != null && !label.expires().isAfter(now))) {
            return NEGATED;
        }
        return labelers.contains(label.source()) ? APPLIES : IGNORED;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static LabelEffect ofLabel(String label) {
        return valueOf(label.toUpperCase(Locale.ROOT));
    }
}
