package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One of an app's {@code environments}: other prefixes for its lexicons, and perhaps another namespace.
 *
 * @param prefixes what stands in the place of each prefix, the longest prefix first
 * @param include the permission sets that it asks for, in place of the app's
 */
record Environment(
        Map<String, String> prefixes,
        @Nullable Yaml namespace,
        @Nullable Yaml include) {
    static final Environment NONE = new Environment(Map.of(), null, null);

    private static final String NAMESPACE = "namespace";
    private static final String INCLUDE = "include";

    /** Every environment of an app, by its name. */
    static Map<String, Environment> allOf(YamlMap app) {
        Map<String, Environment> all = new LinkedHashMap<>();
        Errors.each(app.entriesOf("environments"), entry -> {
            Environment environment = read(entry.value().map());
            all.put(entry.identifier("environment").toLowerCase(Locale.ROOT), environment);
            return environment;
        });
        return all;
    }

    private static Environment read(YamlMap definition) {
        Map<String, String> prefixes =
                new TreeMap<>(Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));
        for (YamlMap.Entry entry : definition.entries()) {
            if (!entry.name().equals(NAMESPACE) && !entry.name().equals(INCLUDE)) {
                prefixes.put(prefix(entry.key()), prefix(entry.value()));
            }
        }
        return new Environment(
                prefixes,
                definition.find(NAMESPACE).orElse(null),
                definition.find(INCLUDE).orElse(null));
    }

    private static String prefix(Yaml written) {
        String prefix = written.name().replaceFirst("\\.\\*?$", "");
        if (!Nsid.isValid(prefix + ".name")) {
            throw written.error(Quoting.quote(written.name()) + " is not the start of an NSID. An environment has lines"
                    + " such as com.example: com.example.staging, and may have a namespace.");
        }
        return prefix;
    }

    /** The text as it is in this environment, if it is an NSID or a reference. One that is so already stays. */
    String rename(String text) {
        for (Map.Entry<String, String> prefix : prefixes.entrySet()) {
            String from = prefix.getKey() + '.';
            String to = prefix.getValue() + '.';
            if (text.startsWith(from) && Nsid.isValid(text.replaceFirst("(?s)#.*", ""))) {
                return text.startsWith(to) && to.startsWith(from) ? text : to + text.substring(from.length());
            }
        }
        return text;
    }
}
