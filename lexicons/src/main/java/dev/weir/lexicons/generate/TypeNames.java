package dev.weir.lexicons.generate;

import static java.util.Objects.requireNonNull;

import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * What each definition is called in code: {@code a.b.post#replyRef} is {@code ABPostReplyRef}. A service's own
 * lexicons drop their namespace, and its {@code defs#post} is {@code PostView}. Only a clash makes a name depend on
 * which other lexicons there are.
 */
final class TypeNames {
    private final Api api;
    private final Identifiers scope;
    private final Map<SchemaId, String> names = new HashMap<>();

    TypeNames(Api api, Collection<String> reserved) {
        this.api = api;
        scope = new Identifiers(reserved);
        api.definitions().keySet().stream()
                .filter(id -> !(api.get(id).schema() instanceof Schema.MethodType))
                .sorted(Comparator.comparing((SchemaId id) -> !api.isOwn(id.lexicon()))
                        .thenComparing(id -> !isMain(id)))
                .forEach(id -> names.put(id, scope.claim(wish(id))));
    }

    /** The name of a definition that is no method. */
    String of(SchemaId id) {
        return requireNonNull(names.get(id), id::toString);
    }

    /** A new name for a part of a definition, such as a method's output. */
    String claim(SchemaId id, String part) {
        return claim(wish(id) + part);
    }

    String claim(String wish) {
        return scope.claim(wish);
    }

    private String wish(SchemaId id) {
        String lexicon = id.lexicon().value();
        String name = isMain(id) ? "" : Identifiers.pascal(id.name());
        if (!api.isOwn(id.lexicon())) {
            return Identifiers.pascal(lexicon) + name;
        }
        String last = api.shortName(id.lexicon());
        return last.equals("defs") && name.matches("[A-Z].*")
                ? name.replaceFirst("(?<=.)View$", "") + "View"
                : Identifiers.pascal(last) + name;
    }

    private static boolean isMain(SchemaId id) {
        return id.equals(SchemaId.main(id.lexicon()));
    }
}
