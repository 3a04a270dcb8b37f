package dev.weir.lexicons.generate;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The names of one scope. They are ASCII and differ in more than case, since some of them become file names. */
final class Identifiers {
    private static final int MAX_LENGTH = 120;

    private final Set<String> taken = new HashSet<>();

    Identifiers(Collection<String> reserved) {
        reserved.forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
    }

    /** The wish, or if that is taken, the wish with {@code _2}, {@code _3} and so on. */
    String claim(String wish) {
        String base = wish.substring(0, Math.min(wish.length(), MAX_LENGTH));
        String name = base;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            name = base + '_' + n;
        }
        return name;
    }

    /** {@code LikeThis}. It is empty for text without letters or digits, and may start with a digit. */
    static String pascal(String text) {
        return words(text)
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(joining());
    }

    /** {@code likeThis}, and always an identifier. */
    static String camel(String text) {
        String name = pascal(text);
        return name.isEmpty() || Character.isDigit(name.charAt(0))
                ? "value" + name
                : Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }

    /** {@code LIKE_THIS}. It is empty for text without letters or digits, and may start with a digit. */
    static String constant(String text) {
        return words(text.replaceAll("(?<=[a-z0-9])(?=[A-Z])", " "))
                .collect(joining("_"))
                .toUpperCase(Locale.ROOT);
    }

    private static Stream<String> words(String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
        return Arrays.stream(plain.split("[^A-Za-z0-9]+", -1)).filter(word -> !word.isEmpty());
    }
}
