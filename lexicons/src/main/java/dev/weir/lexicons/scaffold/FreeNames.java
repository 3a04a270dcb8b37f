package dev.weir.lexicons.scaffold;

import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Hands out names that the compiler accepts and that differ in more than their letter case. */
final class FreeNames {
    /** Leaves room for a number, and for the words that a batch get puts around a view's name. */
    private static final int MAX_LENGTH = 50;

    private final Set<String> taken = new HashSet<>();

    FreeNames(Collection<String> reserved) {
        reserved.forEach(this::reserve);
    }

    void reserve(String name) {
        taken.add(name.toLowerCase(Locale.ROOT));
    }

    /** The first wish that is free, or else the last with a number. */
    String take(String... wishes) {
        String name = "field";
        for (String wish : wishes) {
            name = wish.matches("[A-Za-z].*") ? wish : "x" + wish;
            name = name.substring(0, Math.min(name.length(), MAX_LENGTH));
            if (taken.add(name.toLowerCase(Locale.ROOT))) {
                return name;
            }
        }
        int number = 2;
        while (!taken.add((name + number).toLowerCase(Locale.ROOT))) {
            number++;
        }
        return name + number;
    }
}
