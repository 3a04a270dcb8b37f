package dev.weir.ingest.moderation;

import java.util.Locale;

/** What became of a label. The labels are those of the metric, and are stored with a refusal. */
public enum LabelOutcome {
    APPLIED,
    /** It takes a label back, or had expired when it came. */
    NEGATED,
    /** The log has it already, or a newer one of its key. */
    OUTDATED,
    /** It had applied, and its time has come. */
    EXPIRED,
    MALFORMED,
    /** Another labeler is named as its source. */
    OTHER_SOURCE,
    BAD_SIGNATURE;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
