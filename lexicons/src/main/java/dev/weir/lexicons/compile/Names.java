package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Things that an app file defines by name. A name whose definition is faulty still counts as taken. */
final class Names<T> {
    private final String kind;
    private final Set<String> declared = new LinkedHashSet<>();
    private final Map<String, T> defined = new LinkedHashMap<>();

    Names(String kind) {
        this.kind = kind;
    }

    void define(String name, Supplier<T> definition) {
        declared.add(name);
        defined.put(name, definition.get());
    }

    boolean has(String name) {
        return declared.contains(name);
    }

    T get(Yaml reference) {
        return get(reference.name(), reference);
    }

    T get(String name, Yaml reference) {
        T found = defined.get(name);
        if (found != null) {
            return found;
        }
        throw has(name)
                ? Errors.alreadyReported()
                : reference.error(
                        "there is no " + kind + " " + Quoting.quote(name) + "." + Suggestions.hint(name, declared));
    }

    Collection<T> all() {
        return defined.values();
    }
}
