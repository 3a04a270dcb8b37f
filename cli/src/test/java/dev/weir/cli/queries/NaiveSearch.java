package dev.weir.cli.queries;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ranks Latin text by comparing every word with every other. */
final class NaiveSearch {
    static final int NO_MATCH = 5;

    private NaiveSearch() {}

    static List<String> words(String text) {
        return Stream.of(Normalizer.normalize(text, Normalizer.Form.NFD)
                        .replaceAll("\\p{M}", "")
                        .toLowerCase(Locale.ROOT)
                        .split("[^a-z0-9]+"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    static int rank(String query, List<String> headings, List<String> body) {
        List<String> wanted = words(query);
        List<String> wholes =
                headings.stream().map(text -> String.join(" ", words(text))).toList();
        String all = String.join(" ", headings) + " " + String.join(" ", body);
        return List.of(
                        wholes.contains(String.join(" ", wanted)),
                        wholes.stream().anyMatch(whole -> whole.startsWith(String.join(" ", wanted))),
                        hasAll(wanted, words(String.join(" ", headings)), false),
                        hasAll(wanted, words(all), false),
                        hasAll(wanted, words(all), true),
                        true)
                .indexOf(true);
    }

    private static boolean hasAll(List<String> wanted, List<String> words, boolean forgives) {
        return IntStream.range(0, wanted.size())
                .allMatch(i -> words.stream()
                        .anyMatch(word -> word.equals(wanted.get(i))
                                || (i == wanted.size() - 1 && word.startsWith(wanted.get(i)))
                                || (forgives && wanted.get(i).length() >= 4 && isWithin(1, wanted.get(i), word))));
    }

    private static boolean isWithin(int slips, String a, String b) {
        if (slips < 0 || a.isEmpty() || b.isEmpty()) {
            return slips >= a.length() + b.length();
        } else if (a.charAt(0) == b.charAt(0)) {
            return isWithin(slips, a.substring(1), b.substring(1));
        }
        return isWithin(slips - 1, a.substring(1), b)
                || isWithin(slips - 1, a, b.substring(1))
                || isWithin(slips - 1, a.substring(1), b.substring(1))
                || (slips > 0 && a.length() > 1 && b.equals("" + a.charAt(1) + a.charAt(0) + a.substring(2)));
    }
}
