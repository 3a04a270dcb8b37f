package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.Facts;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of a view.
 *
 * @param id its URI, or an account's DID
 * @param record null for an account
 * @param numbers its counts and sums, by field
 * @param targets for each link or {@code one} field that was followed, the ids of what it shows, in order
 */
public record Item(
        String id, Did author, @Nullable Stored record, Map<String, Long> numbers, Map<String, List<String>> targets) {
    /** A record as it is stored. */
    public record Stored(Facts facts, String cid, Instant indexedAt) {}
}
