package dev.weir.lexicons.app;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what somebody meant to type. */
public final class Suggestions {
    private static final int MAX_LISTED = 12;

    private Suggestions() {}

    /** A sentence to end an error with: the nearest name, or else the names that there are. It may be empty. */
    public static String hint(String typed, Collection<String> names) {
        Optional<String> nearest = names.stream()
                .filter(name -> distance(typed, name) <= Math.max(1, Math.min(name.length(), typed.length()) / 3))
                .min(Comparator.comparingInt(name -> distance(typed, name)));
        if (nearest.isPresent()) {
            return " Did you mean " + nearest.get() + "?";
        }
        return names.isEmpty() || names.size() > MAX_LISTED
                ? ""
                : names.stream().sorted().collect(joining(", ", " Choose from: ", "."));
    }

    /** Edits that turn one into the other, ignoring case. Swapping two neighbours is one edit. */
    private static int distance(String first, String second) {
        char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
        char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
        int[][] edits = new int[a.length + 1][b.length + 1];
        for (int i = 0; i <= a.length; i++) {
            for (int j = 0; j <= b.length; j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length][b.length];
    }
}
