package dev.weir.lexicons.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of a table are in a view that does not take them all. The indexer keeps the answer in a flag, which lists
 * and counts both read.
 *
 * @param flag the boolean column
 * @param unique of the matching rows that agree on these keys, only the newest is in the view; may be empty
 */
public record Membership(String flag, List<Condition> where, List<Key> unique) {
    private static final int GROUP_BYTES = 16;

    public boolean matches(Facts facts) {
        return Condition.allHold(where, facts);
    }

    /** Whether a matching row can have rivals. */
    public boolean isContested(Facts facts) {
        return !unique.isEmpty() && unique.stream().allMatch(key -> key.of(facts) != null);
    }

    /** The column that holds {@link #groupOf}. Only a unique view has it. */
    public String groupColumn() {
        return "_group" + flag.substring(flag.lastIndexOf('_'));
    }

    /** What a row has in common with its rivals. Null if it has none: it does not match, or lacks one of the keys. */
    public @Nullable Bytes groupOf(Facts facts) {
        if (unique.isEmpty() || !matches(facts)) {
            return null;
        }
        CborWriter values = new CborWriter();
        for (Key key : unique) {
            Value value = key.of(facts);
            if (value == null) {
                return null;
            }
            values.value(value);
        }
        return Bytes.wrap(Sha256.of(values.toArray())).slice(0, GROUP_BYTES);
    }
}
