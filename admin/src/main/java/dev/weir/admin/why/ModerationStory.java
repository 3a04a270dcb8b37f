package dev.weir.admin.why;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StoredLabels;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.ingest.moderation.LabelerTables;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What takedowns and labels say of an account or a record, in sentences. */
final class ModerationStory {
    private static final int LABELS_SHOWN = 20;
    private static final int REFUSALS_SHOWN = 5;

    private final List<String> hiding = new ArrayList<>();
    private final List<String> others = new ArrayList<>();
    private final List<String> remedies = new ArrayList<>();

    /** A record has all that its account has. */
    ModerationStory(Sql sql, Subject subject) {
        StoredTakedowns takedowns = new StoredTakedowns(sql);
        for (Subject each :
                Stream.of(subject, Subject.of(subject.did())).distinct().toList()) {
            takedowns.find(Takedown.Target.of(each)).ifPresent(this::tell);
            new StoredLabels(sql).on(each, LABELS_SHOWN).forEach(entry -> tell(sql, entry));
            new LabelerTables(sql)
                    .refusalsOf(each, REFUSALS_SHOWN)
                    .forEach(refusal -> others.add("A label from %s was refused, by the check %s: %s."
                            .formatted(refusal.labeler(), refusal.reason().label(), refusal.detail())));
        }
        takedowns.ofHostOf(subject.did()).ifPresent(this::tell);
    }

    private void tell(StoredTakedowns.Kept kept) {
        Takedown.Target target = kept.target();
        String reason = kept.takedown().reason();
        hiding.add("The operator took down the %s %s at %s, %s."
                .formatted(
                        target.kind(),
                        target,
                        Datetimes.format(kept.takedown().time()),
                        reason.isEmpty() ? "with no reason" : "with the reason: " + reason));
        remedies.add("Undo it with: weir takedown --undo " + target.typed());
    }

    private void tell(Sql sql, LogEntry.LabelEntry entry) {
        Label label = entry.label();
        String sentence = "%s labelled the %s %s at %s"
                .formatted(
                        label.source(),
                        label.subject().path() == null ? "account" : "record",
                        Quoting.quote(label.value()),
                        Datetimes.format(label.created()));
        String until = label.expires() == null ? "" : ", until " + Datetimes.format(label.expires());
        if (label.isNegation()) {
            others.add("%s took back the label %s at %s."
                    .formatted(label.source(), Quoting.quote(label.value()), Datetimes.format(label.created())));
        } else if (entry.effect() == LabelEffect.NEGATED) {
            others.add(sentence + until + ". That has expired.");
        } else if (entry.effect() == LabelEffect.IGNORED) {
            others.add(sentence + ". That does not count, since no --labeler names it.");
        } else if (isOfAnotherVersion(sql, label)) {
            others.add(sentence + ", but only its version " + label.cid() + ", which Weir does not hold.");
        } else if (Label.HIDING.contains(label.value())) {
            hiding.add(sentence + until + ", which hides it.");
            remedies.add("Only the labeler can take that back, unless you drop its --labeler.");
        } else {
            others.add(sentence + until + ".");
        }
    }

    private static boolean isOfAnotherVersion(Sql sql, Label label) {
        return label.cid() != null
                && label.subject()
                        .asRecord()
                        .filter(uri ->
                                !Ledger.cidOf(sql, uri).map(Cid::toString).equals(Optional.ofNullable(label.cid())))
                        .isPresent();
    }

    /** What is hidden needs no word on where it would be served, but keeps any other reason for not being there. */
    Explanation amend(Explanation plain) {
        boolean isHidden = !hiding.isEmpty();
        return new Explanation(
                plain.subject(),
                isHidden ? Explanation.Verdict.HIDDEN : plain.verdict(),
                Stream.of(
                                hiding,
                                isHidden && plain.verdict() == Explanation.Verdict.SERVED
                                        ? List.<String>of()
                                        : plain.details(),
                                others)
                        .flatMap(List::stream)
                        .toList(),
                isHidden ? String.join("\n", new LinkedHashSet<>(remedies)) : plain.next());
    }
}
