package dev.weir.lexicons.plan;

import dev.weir.atproto.data.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A count or a sum over the visible rows of a view, which the indexer keeps in a table of its own.
 *
 * @param by the key that rows are counted under, whether or not anything has that address yet; null for one total
 * @param summed the key that is added up; null to count
 */
public record Counter(
        String sqlName,
        @Nullable Membership membership,
        List<Condition> where,
        @Nullable Key by,
        @Nullable Key summed) {
    /** The key of the one row of a counter that has no {@code by}. */
    public static final String TOTAL = "";

    /** Where a row of the view counts, or null if it does not. */
    public @Nullable String keyOf(Facts facts) {
        if (!Condition.allHold(where, facts)) {
            return null;
        }
        if (by == null) {
            return TOTAL;
        }
        return by.of(facts) instanceof Value.Text key ? key.value() : null;
    }

    public long amountOf(Facts facts) {
        if (summed == null) {
            return 1;
        }
        return summed.of(facts) instanceof Value.Int amount ? amount.value() : 0;
    }
}
