package dev.weir.atproto.scopes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Reads the entries of a permission set, which can grant only records and calls, and only in its own group. */
final class SetEntries {
    private static final String INHERITS = "inheritAud";

    private SetEntries() {}

    static Optional<Scope> read(Scope.Include include, MapValue entry) {
        Map<String, List<String>> parameters = new HashMap<>();
        entry.fields().forEach((name, value) -> parameters.put(name, texts(value)));
        parameters.keySet().removeAll(Set.of("type", "resource"));
        String resource = entry.findText("resource").orElse("");
        List<String> audience = parameters.getOrDefault("aud", List.of(Scope.ANY));
        if (!audience.equals(List.of(Scope.ANY)) || parameters.containsValue(List.<String>of())) {
            return Optional.empty();
        }
        if (include.audience() != null
                && !parameters.containsKey("aud")
                && new Value.Bool(true).equals(entry.get(INHERITS))) {
            parameters.remove(INHERITS);
            parameters.put("aud", List.of(include.audience()));
        }
        String set = include.set().value();
        Predicate<String> isWithin = nsid -> nsid.startsWith(set.substring(0, set.lastIndexOf('.') + 1));
        return ScopeParser.parse(new ScopeText(resource, null, parameters))
                .filter(scope -> scope instanceof Scope.Repo repo
                        ? repo.collections().stream().allMatch(isWithin)
                        : scope instanceof Scope.Rpc rpc
                                && rpc.methods().stream().allMatch(isWithin));
    }

    /** What is not text becomes the empty text, which no parameter takes. */
    private static List<String> texts(Value value) {
        return (value instanceof Value.Array array ? array.items() : List.of(value))
                .stream()
                        .map(item -> item instanceof Value.Text text ? text.value() : "")
                        .toList();
    }
}
