package dev.weir.ingest.ledger;

import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame that was not applied, and why.
 *
 * @param did null where the frame names no valid one
 * @param paths the records that it claimed to change
 */
public record Refusal(@Nullable Did did, long seq, RefusalReason reason, String detail, List<String> paths) {
    private static final int MAX_PATHS = 200;

    /** Keeps of the frame's own text only what is safe and small enough to store. */
    public static Refusal of(Envelope frame, RefusalReason reason, String detail) {
        return new Refusal(
                Did.isValid(frame.did()) ? new Did(frame.did()) : null,
                frame.seq(),
                reason,
                Quoting.oneLine(detail, 1000),
                frame.paths().stream()
                        .limit(MAX_PATHS)
                        .map(path -> Quoting.oneLine(path, 900))
                        .toList());
    }

    /** The seq is 0 for records that a resync brought. */
    public static Refusal ofLeftOut(Did did, long seq, long limit, List<RecordUri> records) {
        return new Refusal(
                did,
                seq,
                RefusalReason.TOO_MANY_RECORDS,
                "the account had reached the limit of " + limit + " records",
                records.stream()
                        .limit(MAX_PATHS)
                        .map(uri -> uri.path().toString())
                        .toList());
    }

    /** Repeats are part of every reconnect and backfill. They are counted, but rows would push out those that matter. */
    public boolean isWorthStoring() {
        return reason != RefusalReason.OLD_SEQ && reason != RefusalReason.ALREADY_FETCHED;
    }
}
