package dev.weir.atproto.scopes;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Media types, and the patterns that lexicons and scopes accept them by. Letter case does not count. */
public final class MediaTypes {
    public static final String ANY = "*/*";

    private static final String NAME = "[A-Za-z0-9][A-Za-z0-9!#$&^_.+-]{0,126}";
    private static final Pattern TYPE = Pattern.compile(NAME + '/' + NAME);
    private static final Pattern FAMILY = Pattern.compile("(\\*|" + NAME + ")/\\*");

    private MediaTypes() {}

    /** Whether it names one type, with no parameters. */
    public static boolean isType(String text) {
        return TYPE.matcher(text).matches();
    }

    /** The type in a {@code Content-Type} header, without its parameters and in lower case. */
    public static String essence(String header) {
        return header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    public static boolean isPattern(String text) {
        return isType(text) || FAMILY.matcher(text).matches();
    }

    /** Whether the pattern takes all that {@code other} does, which is a type or a pattern. */
    public static boolean covers(String pattern, String other) {
        return pattern.endsWith("/*")
                ? pattern.equals(ANY) || other.regionMatches(true, 0, pattern, 0, pattern.length() - 1)
                : pattern.equalsIgnoreCase(other);
    }

    /** The fewest patterns that take the same types, sorted and in lower case. */
    public static List<String> reduce(Collection<String> patterns) {
        Set<String> all = new TreeSet<>();
        patterns.forEach(pattern -> all.add(pattern.toLowerCase(Locale.ROOT)));
        return all.stream()
                .filter(narrow -> all.stream().noneMatch(wide -> !wide.equals(narrow) && covers(wide, narrow)))
                .toList();
    }
}
