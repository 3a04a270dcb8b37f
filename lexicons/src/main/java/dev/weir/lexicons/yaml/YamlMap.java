package dev.weir.lexicons.yaml;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.app.Suggestions;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A map in {@code app.yaml}, in the order in which it is written. */
public record YamlMap(Yaml source, Map<String, Entry> byName) {
    /** A key and its value. */
    public record Entry(Yaml key, Yaml value) {
        public String name() {
            return key.name();
        }

        /** The key, which must be fit to name a table, a view or a field. */
        public String identifier(String kind) {
            if (!name().matches("[A-Za-z][A-Za-z0-9_]{0,62}")) {
                throw key.error(Quoting.quote(name()) + " cannot name a " + kind
                        + ": use up to 63 letters, digits and _, with a letter first");
            }
            return name();
        }
    }

    public Collection<Entry> entries() {
        return byName.values();
    }

    public Optional<Yaml> find(String key) {
        return Optional.ofNullable(byName.get(key)).map(Entry::value);
    }

    public Collection<Entry> entriesOf(String key) {
        return find(key).map(value -> value.map().entries()).orElse(List.of());
    }

    public List<Yaml> itemsOf(String key) {
        return find(key).map(Yaml::items).orElse(List.of());
    }

    public Yaml require(String key) {
        return find(key).orElseThrow(() -> source.error("the key " + key + " is missing"));
    }

    /** Refuses every key but these. */
    public YamlMap only(String... keys) {
        List<Problem> problems = entries().stream()
                .filter(entry -> !List.of(keys).contains(entry.name()))
                .flatMap(entry -> entry
                        .key()
                        .error("unknown key " + Quoting.quote(entry.name()) + "."
                                + Suggestions.hint(entry.name(), List.of(keys)))
                        .problems()
                        .stream())
                .toList();
        if (!problems.isEmpty()) {
            throw new AppException(problems);
        }
        return this;
    }

    /** Which one of these keys the map has. */
    public String kind(String... kinds) {
        List<String> present = Arrays.stream(kinds).filter(byName::containsKey).toList();
        if (present.size() != 1) {
            throw source.error("expected exactly one of the keys " + String.join(", ", kinds) + ", found "
                    + (byName.isEmpty() ? "none" : Quoting.oneLine(String.join(", ", byName.keySet()), 100))
                    + byName.keySet().stream()
                            .filter(key -> present.isEmpty())
                            .map(key -> Suggestions.hint(key, List.of(kinds)))
                            .filter(hint -> hint.endsWith("?"))
                            .findFirst()
                            .map(hint -> "." + hint)
                            .orElse(""));
        }
        return present.get(0);
    }

    /** The keys of {@code base} that this map does not give itself, and then its own. */
    public YamlMap over(YamlMap base) {
        Map<String, Entry> merged = new LinkedHashMap<>(base.byName);
        merged.putAll(byName);
        return new YamlMap(source, merged);
    }
}
