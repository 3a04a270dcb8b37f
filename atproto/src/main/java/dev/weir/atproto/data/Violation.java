package dev.weir.atproto.data;

import dev.weir.atproto.syntax.Quoting;

/**
 * Why a value is not valid, and where.
 *
 * @param path the way from the record to the value, such as {@code items[2].subject}; empty for the record itself
 * @param constraint the lexicon keyword that it breaks; empty for a rule that holds whatever the lexicon says
 * @param place where the lexicon sets that constraint, as a path without indexes: {@code items[].subject}
 */
public record Violation(String path, String problem, String constraint, String place) {
    public static Violation of(String problem) {
        return of("", problem);
    }

    public static Violation of(String constraint, String problem) {
        return new Violation("", problem, constraint, "");
    }

    /** The same violation, seen from the object that holds the value under {@code key}. */
    public Violation inField(String key) {
        String step = Quoting.oneLine(key, 80);
        return new Violation(join(step, path), problem, constraint, join(step, place));
    }

    public Violation inItem(int index) {
        return new Violation(join("[" + index + "]", path), problem, constraint, join("[]", place));
    }

    /** Points at a part of the value, such as a blob's size, whose constraint is set on the whole. */
    public Violation inPart(String key) {
        return new Violation(join(key, path), problem, constraint, place);
    }

    /** Places a constraint that is about no value within the record. */
    public Violation placedAt(String name) {
        return new Violation(path, problem, constraint, name);
    }

    private static String join(String step, String rest) {
        return rest.isEmpty() || rest.startsWith("[") ? step + rest : step + '.' + rest;
    }

    @Override
    public String toString() {
        return path.isEmpty() ? problem : path + ": " + problem;
    }
}
