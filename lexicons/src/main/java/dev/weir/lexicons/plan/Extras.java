package dev.weir.lexicons.plan;

import dev.weir.lexicons.tables.Counter;
import java.util.List;
import java.util.Set;

/**
 * What is stored for an app apart from its tables of records.
 *
 * @param ranked the counters that have an index by count
 * @param hasNames whether accounts are searched or sorted by name
 * @param sensitive the labels that keep a record out of lists and counts, unless the request opts in
 */
public record Extras(List<Counter> counters, Set<Counter> ranked, boolean hasNames, List<String> sensitive) {
    /** The parameter by which it does. */
    public static final String OPT_IN = "includeSensitive";

    public boolean hasSensitive() {
        return !sensitive.isEmpty();
    }
}
