package dev.weir.lexicons.pages;

import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.RecordPath;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How an app wants the records of one collection shown.
 *
 * @param layout null to choose by what a record has
 * @param unlisted a record that passes these is for those who have its address. If there are none, none does
 */
public record Mapping(@Nullable PageLayout layout, Map<Part, List<RecordPath>> paths, List<Condition> unlisted) {
    public boolean isUnlisted(Facts record) {
        return !unlisted.isEmpty() && Condition.allHold(unlisted, record);
    }
}
