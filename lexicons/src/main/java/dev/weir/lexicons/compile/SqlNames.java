package dev.weir.lexicons.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Sha256;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns the names in lexicons and app files into distinct names that PostgreSQL takes. */
final class SqlNames {
    private static final int MAX_BYTES = 63;
    private static final int HASH_DIGITS = 10;
    private static final Set<String> SYSTEM_COLUMNS = Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");

    private SqlNames() {}

    /**
     * Each name in snake case. One that would clash, start with {@code _} or be too long gets a hash of itself as a
     * suffix. In a clash, a name that is snake case already keeps its spelling.
     */
    static Map<String, String> assign(Collection<String> names) {
        Map<String, Long> uses =
                names.stream().collect(Collectors.groupingBy(SqlNames::snakeCase, Collectors.counting()));
        Map<String, String> assigned = new LinkedHashMap<>();
        for (String name : names) {
            String snake = snakeCase(name);
            boolean fits = (snake.equals(name) || uses.getOrDefault(snake, 0L) == 1)
                    && !snake.isEmpty()
                    && !snake.startsWith("_")
                    && !SYSTEM_COLUMNS.contains(snake)
                    && snake.getBytes(UTF_8).length <= MAX_BYTES;
            assigned.put(name, fits ? snake : withHash(name, name));
        }
        return assigned;
    }

    /** A name that people can recognise, and that is the same exactly for the same {@code identity}. */
    static String withHash(String readable, Object identity) {
        StringBuilder name = new StringBuilder(snakeCase(readable));
        while (name.toString().getBytes(UTF_8).length > MAX_BYTES - HASH_DIGITS - 1) {
            name.setLength(name.offsetByCodePoints(name.length(), -1));
        }
        return name + "_" + Sha256.hex(identity.toString()).substring(0, HASH_DIGITS);
    }

    private static String snakeCase(String name) {
        return name.replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})", "_")
                .replaceAll("[^\\p{L}\\p{N}_]+", "_")
                .toLowerCase(Locale.ROOT);
    }
}
