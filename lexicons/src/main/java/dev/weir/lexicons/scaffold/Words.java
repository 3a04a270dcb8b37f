package dev.weir.lexicons.scaffold;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Takes names and English sentences apart, and puts names together. */
final class Words {
    private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z]+[0-9]*|[0-9]+");
    private static final Map<String, String> IRREGULAR =
            Map.of("child", "children", "person", "people", "quiz", "quizzes");
    private static final Set<String> UNCOUNTED = Set.of("media", "data", "metadata", "feedback", "info");

    private Words() {}

    /** In lower case and without accents. Other scripts are left out, since no name may hold them. */
    static List<String> of(String text) {
        return WORD.matcher(Normalizer.normalize(text, Normalizer.Form.NFD).replaceAll("\\p{M}", ""))
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** The words of all the parts as one name, such as {@code getLatestTracks}. */
    static String camel(String... parts) {
        StringBuilder name = new StringBuilder();
        for (String word : of(String.join(" ", parts))) {
            name.append(name.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1));
        }
        return name.toString();
    }

    static String snake(String name) {
        return String.join("_", of(name));
    }

    static String last(String name) {
        List<String> words = of(name);
        return words.isEmpty() ? "" : words.get(words.size() - 1);
    }

    static String plural(String name) {
        List<String> words = new ArrayList<>(of(name));
        String word = words.remove(words.size() - 1);
        if (UNCOUNTED.contains(word) || IRREGULAR.containsKey(word)) {
            words.add(IRREGULAR.getOrDefault(word, word));
        } else if (word.matches(".*(ss|us|is|x|z|ch|sh)|alias|canvas|atlas|bias|lens")) {
            words.add(word + "es");
        } else {
            words.add(word.endsWith("s") ? word : word.replaceFirst("(?<=[^aeiou])y$", "ie") + "s");
        }
        return camel(String.join(" ", words));
    }

    /** Undoes the regular plurals. */
    static String singular(String name) {
        return name.replaceFirst("(?<=[^aeiou])ies$", "y").replaceFirst("(?<=ss|us|x|ch|sh)es$|(?<=[^siu])s$", "");
    }

    /** Whether the words of the noun, or of its plural, stand together in the text. */
    static boolean mentions(String text, String noun) {
        List<String> words = of(text);
        return Collections.indexOfSubList(words, of(noun)) >= 0
                || Collections.indexOfSubList(words, of(plural(noun))) >= 0;
    }
}
