package dev.weir.lexicons.scaffold;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A place in a record that names another record, or an account.
 *
 * @param path as {@code app.yaml} writes it
 * @param descriptions of the property and of what holds it, the nearest first
 */
record Pointer(String path, boolean isToAccount, boolean isRequired, List<String> descriptions) {
    private static final Pattern PLAIN = Pattern.compile("\\p{L}[\\p{L}\\p{N}_-]*");

    /** They say how something is named, and not what it is. */
    private static final Set<String> FORMS = Set.copyOf(Words.of("uri uris ref refs did dids at strong link id"));

    private static final Set<String> VAGUE =
            Set.copyOf(Words.of("subject subjects target targets item items record records entries of about"));
    private static final Set<String> PARENTS = Set.of("parent", "reply", "replyTo", "inReplyTo");

    /** A dot or a bracket would split the name, and one that starts with {@code _} or {@code $} could be Weir's own. */
    static boolean canBeInAPath(String property) {
        return PLAIN.matcher(property).matches();
    }

    boolean isMany() {
        return path.contains("[]");
    }

    /** The last telling name on the path: {@code post} for {@code postRef}, {@code items} for {@code items[].subject}. */
    String name() {
        List<String> names = Stream.of(path.split("\\.", -1))
                .map(step -> Words.camel(Words.of(step).stream()
                        .filter(word -> !FORMS.contains(word))
                        .toArray(String[]::new)))
                .filter(name -> !name.isEmpty())
                .toList();
        return names.stream()
                .filter(name -> !VAGUE.contains(name))
                .reduce((outer, inner) -> inner)
                .orElse(names.isEmpty() ? "subject" : names.get(0));
    }

    /** Whether its name leaves open what it points at. */
    boolean isVague() {
        return VAGUE.contains(name());
    }

    /** Whether it makes its record a reply. */
    boolean isParent() {
        return !isToAccount && !isMany() && PARENTS.contains(name());
    }
}
