package dev.weir.stratos.fetch;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.store.PrivateRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a service's sockets bring, in the order in which it must be stored. */
sealed interface StreamEvent {
    /** A connection to the enrolments has opened, and will now name every member. */
    record RollCall() implements StreamEvent {}

    record Joined(Did member) implements StreamEvent {}

    record Left(Did member) implements StreamEvent {}

    /** The service no longer knows the member's cursor. */
    record Rewound(Did member) implements StreamEvent {}

    record Committed(Did member, long seq, List<Op> ops) implements StreamEvent {}

    /** A message or an op that cannot be used. */
    record Refused(Outcome outcome) implements StreamEvent {}

    /**
     * A change to one record.
     *
     * @param content null if the record is gone or cannot be read. Either way, what is stored is no longer the truth
     */
    record Op(RecordUri uri, boolean isDelete, @Nullable PrivateRecord content) {}
}
