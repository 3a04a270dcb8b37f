package dev.weir.atproto.data;

import dev.weir.atproto.syntax.Quoting;

/**
 * Why a value is not valid, and where.
 *
 * @param path the way from the record to the value, such as {@code items[2].subject}; empty for the record itself
 */
public record Violation(String path, String problem) {
    public static Violation of(String problem) {
        return new Violation("", problem);
    }

    /** The same violation, seen from the object that holds the value under {@code key}. */
    public Violation inField(String key) {
        return below(Quoting.oneLine(key, 80));
    }

    public Violation inItem(int index) {
        return below("[" + index + "]");
    }

    private Violation below(String step) {
        return new Violation(path.isEmpty() || path.startsWith("[") ? step + path : step + '.' + path, problem);
    }

    @Override
    public String toString() {
        return path.isEmpty() ? problem : path + ": " + problem;
    }
}
