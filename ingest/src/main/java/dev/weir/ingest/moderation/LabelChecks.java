package dev.weir.ingest.moderation;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sorts what a labeler has sent into the labels that it has signed, and refusals. */
record LabelChecks(Did labeler, LabelerIdentity identity) {
    /** Each label is in one of the two. */
    record Sorted(List<Label> verified, List<LabelerTables.Refusal> refused) {}

    /**
     * If any signature fails, the key is looked up again, once for all of them.
     *
     * @throws IOException if that look-up fails. Nothing is refused for it: the same labels must be checked again
     */
    Sorted sort(List<Value> sent) throws IOException, InterruptedException {
        Sorted sorted = new Sorted(new ArrayList<>(), new ArrayList<>());
        PublicKey key = LabelerIdentity.await(identity.known()).key();
        List<Label> doubted = new ArrayList<>();
        for (Value item : sent) {
            try {
                Label label = parse(item);
                if (!label.source().equals(labeler)) {
                    sorted.refused()
                            .add(refusal(
                                    label, LabelOutcome.OTHER_SOURCE, "names " + label.source() + " as its source"));
                } else {
                    (label.isSignedBy(key) ? sorted.verified() : doubted).add(label);
                }
            } catch (DataException e) {
                Optional<Subject> subject = item instanceof MapValue map
                        ? map.findText("uri").flatMap(Subject::tryParse)
                        : Optional.empty();
                sorted.refused()
                        .add(new LabelerTables.Refusal(
                                subject.map(Subject::toString).orElse(""),
                                labeler,
                                LabelOutcome.MALFORMED,
                                Supervisor.describe(e)));
            }
        }
        PublicKey fresh = doubted.isEmpty()
                ? key
                : LabelerIdentity.await(identity.lookUp()).key();
        for (Label label : doubted) {
            if (!fresh.equals(key) && label.isSignedBy(fresh)) {
                sorted.verified().add(label);
            } else {
                sorted.refused()
                        .add(refusal(label, LabelOutcome.BAD_SIGNATURE, "is not signed by the key #atproto_label"));
            }
        }
        return sorted;
    }

    private static Label parse(Value item) {
        if (item instanceof MapValue map) {
            return Label.parse(map);
        }
        throw new DataException(
                item instanceof Value.Text why ? why.value() : "a label must not be " + item.typeName());
    }

    private LabelerTables.Refusal refusal(Label label, LabelOutcome reason, String fault) {
        return new LabelerTables.Refusal(
                label.subject().toString(), labeler, reason, Quoting.quote(label.value()) + ' ' + fault);
    }
}
