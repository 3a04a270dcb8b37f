package dev.weir.lexicons.tables;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the visible rows of a view add to a counter.
 *
 * @param by the key that rows are counted under, once for each distinct value; null for one total
 * @param summed the key that is added up; null to count
 * @param onlyLists whether the rows add nothing, and only keep their keys in the counter while it is zero. A list that
 *     is ordered by the counter is then all in its index
 */
public record Feed(
        Counter counter,
        @Nullable Membership membership,
        List<Condition> where,
        @Nullable Key by,
        @Nullable Key summed,
        boolean onlyLists) {
    /** Where a row counts, as text that PostgreSQL reads as the counter's key. */
    public Collection<String> keysOf(Facts facts) {
        if (!Condition.allHold(where, facts)) {
            return List.of();
        } else if (by == null) {
            return List.of(Counter.TOTAL);
        }
        List<Value> values = by.all(facts);
        return values.size() == 1
                ? List.of(textOf(values.get(0)))
                : values.stream().map(Feed::textOf).collect(toSet());
    }

    private static String textOf(Value key) {
        return key instanceof Value.Text text ? text.value() : DataJson.toText(key);
    }

    public long amountOf(Facts facts) {
        if (summed == null) {
            return 1;
        }
        return summed.of(facts) instanceof Value.Int amount ? amount.value() : 0;
    }
}
