package dev.weir.lexicons.scaffold;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.schema.StringFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the strong refs, AT-URIs and DIDs of a record type: its own, and those in the objects and arrays it holds. */
final class PointerSearch {
    private static final SchemaId STRONG_REF = SchemaId.main(new Nsid("com.atproto.repo.strongRef"));
    private static final int MAX_DEPTH = 3;
    private static final int MAX_VISITS = 5000;
    private static final int MAX_POINTERS = 12;

    /** DIDs of machines, which have no records. */
    private static final Set<String> SERVICES =
            Set.copyOf(Words.of("service server pds host aud audience generator appview"));

    private final Map<Nsid, Lexicon> lexicons;
    private final Consumer<String> unreachable;
    private final List<Pointer> found = new ArrayList<>();
    private int visits;

    /** The way to a value. */
    private record Place(List<String> steps, boolean isRequired, List<String> descriptions, Set<SchemaId> within) {
        String path() {
            return String.join(".", steps);
        }

        Place describedBy(JsonNode json) {
            return new Place(
                    steps,
                    isRequired,
                    Stream.concat(Stream.of(json.path("description").asText()), descriptions.stream())
                            .toList(),
                    within);
        }

        Place property(String name, boolean required) {
            return new Place(
                    Stream.concat(steps.stream(), Stream.of(name)).toList(),
                    isRequired && required,
                    descriptions,
                    within);
        }

        Place items() {
            List<String> each = new ArrayList<>(steps);
            each.set(each.size() - 1, each.get(each.size() - 1) + "[]");
            return new Place(each, isRequired, descriptions, within);
        }

        Place inside(SchemaId definition) {
            return new Place(
                    steps,
                    isRequired,
                    descriptions,
                    Stream.concat(within.stream(), Stream.of(definition)).collect(toSet()));
        }
    }

    private PointerSearch(Map<Nsid, Lexicon> lexicons, Consumer<String> unreachable) {
        this.lexicons = lexicons;
        this.unreachable = unreachable;
    }

    /** The shallowest first. {@code unreachable} is told of each one whose path cannot be written. */
    static List<Pointer> in(Schema.RecordType type, Map<Nsid, Lexicon> lexicons, Consumer<String> unreachable) {
        PointerSearch search = new PointerSearch(lexicons, unreachable);
        search.visit(
                type.record(),
                requireNonNull(lexicons.get(type.collection())).source().at("/defs/main/record"),
                new Place(List.of(), true, List.of(), Set.of()));
        return search.found.stream()
                .sorted(Comparator.comparingInt(pointer -> pointer.path().split("\\.", -1).length))
                .limit(MAX_POINTERS)
                .toList();
    }

    private void visit(Schema schema, JsonNode json, Place outer) {
        if (outer.steps().size() > MAX_DEPTH || ++visits > MAX_VISITS) {
            return;
        }
        Place place = outer.steps().isEmpty() ? outer : outer.describedBy(json);
        if (schema instanceof Schema.StringType string) {
            visitString(string, json, place);
        } else if (schema instanceof Schema.RefType ref) {
            visitDefinition(ref.target(), place);
        } else if (schema instanceof Schema.UnionType union && union.members().containsValue(STRONG_REF)) {
            add(place.property("uri", union.members().size() == 1), false);
        } else if (schema instanceof Schema.ArrayType array && !place.path().contains("[]")) {
            visit(array.items(), json.path("items"), place.items());
        } else if (schema instanceof Schema.ObjectType object) {
            object.properties()
                    .forEach((name, property) -> visit(
                            property,
                            json.path("properties").path(name),
                            place.property(
                                    name,
                                    object.required().contains(name)
                                            && !object.nullable().contains(name))));
        }
    }

    private void visitString(Schema.StringType string, JsonNode json, Place place) {
        if (string.format() == StringFormat.AT_URI
                || (string.format() == StringFormat.URI
                        && json.path("description").asText().contains("at://"))) {
            add(place, false);
        } else if (string.format() == StringFormat.DID && Collections.disjoint(Words.of(place.path()), SERVICES)) {
            add(place, true);
        }
    }

    private void visitDefinition(SchemaId id, Place place) {
        Lexicon lexicon = lexicons.get(id.lexicon());
        Schema schema = lexicon == null ? null : lexicon.definitions().get(id.name());
        if (id.equals(STRONG_REF)) {
            add(place, false);
        } else if (lexicon != null && schema != null && !place.within().contains(id)) {
            visit(schema, lexicon.source().path("defs").path(id.name()), place.inside(id));
        }
    }

    private void add(Place place, boolean isToAccount) {
        if (place.steps().stream().allMatch(step -> Pointer.canBeInAPath(step.replaceFirst("\\[]$", "")))) {
            found.add(new Pointer(place.path(), isToAccount, place.isRequired(), place.descriptions()));
        } else {
            unreachable.accept(place.path());
        }
    }
}
