package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;

/**
 * A table's {@code stubs}.
 *
 * @param links the paths that conditions look for in the private record, and not in its stub
 */
record StubOptions(boolean isOn, List<RecordPath> links) {
    static final StubOptions NONE = new StubOptions(false, List.of());

    static StubOptions read(YamlMap table, PathResolver paths) {
        Yaml written = table.find("stubs").orElse(null);
        if (written == null || !written.isMap()) {
            return new StubOptions(written != null && written.bool(), List.of());
        }
        return new StubOptions(true, Errors.each(written.map().only("links").itemsOf("links"), link -> {
            Key.Property key = paths.key(link, link.name(), List.of());
            if (key.type() != KeyType.AT_URI && key.type() != KeyType.UNTYPED) {
                throw link.error(link.name() + " is not a strong ref or an AT-URI, so it cannot be a private link");
            }
            return key.path();
        }));
    }
}
