package dev.weir.lexicons.yaml;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** Things that an app file defines by name. A name whose definition is faulty still counts as taken. */
public final class Names<T> {
    private final String kind;
    private final Set<String> declared = new LinkedHashSet<>();
    private final Map<String, Supplier<T>> pending = new HashMap<>();
    private final Set<String> underWay = new HashSet<>();
    private final Map<String, T> defined = new HashMap<>();

    public Names(String kind) {
        this.kind = kind;
    }

    /** The definition runs when the name is first asked for, so definitions may use each other in any order. */
    public void declare(String name, Supplier<T> definition) {
        declared.add(name);
        pending.put(name, definition);
    }

    public void define(String name, Supplier<T> definition) {
        declared.add(name);
        defined.put(name, definition.get());
    }

    public boolean has(String name) {
        return declared.contains(name);
    }

    public Set<String> names() {
        return declared;
    }

    public T get(Yaml reference) {
        return get(reference.name(), reference);
    }

    public T get(String name, Yaml reference) {
        Supplier<T> definition = pending.remove(name);
        if (definition != null) {
            underWay.add(name);
            try {
                defined.put(name, definition.get());
            } finally {
                underWay.remove(name);
            }
        }
        T found = defined.get(name);
        if (found != null) {
            return found;
        } else if (underWay.contains(name)) {
            throw reference.error("the " + kind + " " + name + " depends on itself");
        }
        throw has(name)
                ? Errors.alreadyReported()
                : reference.error(
                        "there is no " + kind + " " + Quoting.quote(name) + "." + Suggestions.hint(name, declared));
    }

    /** Those that have been defined, in the order of the file. */
    public List<T> all() {
        return declared.stream().map(defined::get).filter(Objects::nonNull).toList();
    }
}
