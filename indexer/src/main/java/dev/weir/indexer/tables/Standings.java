package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.SelfLabels;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.Facts;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The one rule for what is hidden, and what is sensitive.
 *
 * @param marks must have those of each subject that is asked about, and of its account
 * @param sensitive the labels that the app names
 */
record Standings(Set<Did> inactive, Map<Subject, List<Labels.Mark>> marks, List<String> sensitive) {
    /** What every record of the account has from it. */
    Standing of(Did account) {
        List<String> values = valuesOn(Subject.of(account), mark -> true);
        return new Standing(inactive.contains(account) || hides(values), isSensitive(values), false);
    }

    Standing of(Facts facts, Bytes block) {
        Standing account = of(facts.uri().did());
        List<String> values = valuesOn(
                Subject.of(facts.uri()),
                mark -> mark.cid() == null
                        || mark.cid().equals(Cid.ofBlock(block).toString()));
        return new Standing(
                account.hidden() || hides(values),
                account.sensitive() || isSensitive(values) || isSensitive(SelfLabels.valuesOf(facts.record())),
                !values.isEmpty());
    }

    private List<String> valuesOn(Subject subject, Predicate<Labels.Mark> applies) {
        List<Labels.Mark> found = marks.isEmpty() ? null : marks.get(subject);
        return found == null
                ? List.of()
                : found.stream().filter(applies).map(Labels.Mark::value).toList();
    }

    private static boolean hides(List<String> values) {
        return !values.isEmpty() && !Collections.disjoint(values, Label.HIDING);
    }

    private boolean isSensitive(List<String> values) {
        return !values.isEmpty() && !Collections.disjoint(values, sensitive);
    }
}
