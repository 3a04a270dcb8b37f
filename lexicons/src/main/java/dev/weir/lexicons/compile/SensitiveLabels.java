package dev.weir.lexicons.compile;

import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;

/** Reads an app's {@code sensitive}: the labels that keep a record out of lists unless the request opts in. */
final class SensitiveLabels {
    private SensitiveLabels() {}

    /** Sorted, so that their order does not change the fingerprint. */
    static List<String> read(YamlMap file) {
        return Errors.each(file.itemsOf("sensitive"), SensitiveLabels::valueOf).stream()
                .distinct()
                .sorted()
                .toList();
    }

    private static String valueOf(Yaml written) {
        String value = written.name();
        if (!Label.isValue(value) || value.contains(",") || value.contains(" ")) {
            throw written.error(Quoting.quote(value) + " is not a label. Write a list, such as [sexual, porn].");
        } else if (Label.HIDING.contains(value)) {
            throw written.error(value + " hides a record from everybody, so no request can opt in to it");
        }
        return value;
    }
}
