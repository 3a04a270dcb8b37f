package dev.weir.lexicons.api;

import static dev.weir.lexicons.api.LexiconJson.described;
import static dev.weir.lexicons.api.LexiconJson.empty;
import static dev.weir.lexicons.api.LexiconJson.ref;
import static dev.weir.lexicons.api.LexiconJson.typed;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.schema.Constraint;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.tables.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Decides the type of a view's {@code record}: its own lexicon where that is sure to hold, and else {@code unknown}. */
final class RecordSchemas {
    private static final Set<Constraint> OF_SHAPE = Set.of(
            Constraint.TYPE,
            Constraint.REQUIRED,
            Constraint.NULLABLE,
            Constraint.ENUM,
            Constraint.CONST,
            Constraint.CLOSED);

    private final LexiconSet lexicons;
    private final Purpose purpose;
    private final Predicate<SchemaId> isReplaced;

    /** {@code isReplaced} holds for the names that the API's own definitions take. */
    RecordSchemas(LexiconSet lexicons, Purpose purpose, Predicate<SchemaId> isReplaced) {
        this.lexicons = lexicons;
        this.purpose = purpose;
        this.isReplaced = isReplaced;
    }

    ObjectNode of(Table table, List<RecordPath> omitted) {
        Nsid collection = table.collection();
        String about = "A record of " + collection
                + (omitted.isEmpty()
                        ? ""
                        : omitted.stream().map(RecordPath::toString).collect(joining(", ", " without ", "")));
        Optional<String> obstacle = obstacle(table);
        if (obstacle.isPresent()) {
            return described(typed("unknown"), about + ". " + obstacle.get());
        } else if (omitted.isEmpty()) {
            return ref(collection.value());
        } else if (purpose == Purpose.VALIDATION) {
            return described(typed("unknown"), about + ".");
        }
        ObjectNode record = copyOf(collection.value());
        omitted.forEach(path -> cut(record, path.steps()));
        return described(record, about + ".");
    }

    private Optional<String> obstacle(Table table) {
        if (table.hasStubs()) {
            return Optional.of("While it is locked it is a stub, which may break its lexicon.");
        } else if (purpose == Purpose.CODE ? table.relaxed().liftsAnywhere(OF_SHAPE) : table.isRelaxed()) {
            return Optional.of("It may break its lexicon.");
        }
        for (Lexicon lexicon : lexicons.reachableFrom(table.collection())) {
            if (isReplaced.test(SchemaId.main(lexicon.id()))
                    || lexicon.references().stream().anyMatch(isReplaced)) {
                return Optional.of("A name in " + lexicon.id() + " is also that of a view or a query.");
            } else if (purpose == Purpose.VALIDATION && !Conformance.holdsFor(lexicon, lexicons)) {
                return Optional.of(
                        "Other tools cannot read " + lexicon.id() + ", which has a flaw or a dead reference.");
            }
        }
        return Optional.empty();
    }

    /** The definitions of a lexicon, if the type of some table's records leads to it. */
    JsonNode definitionsUsedFrom(String id, List<Table> tables) {
        return tables.stream()
                .filter(table -> obstacle(table).isEmpty())
                .flatMap(table -> lexicons.reachableFrom(table.collection()).stream())
                .filter(lexicon -> lexicon.id().value().equals(id))
                .findFirst()
                .map(lexicon -> lexicon.source().path("defs"))
                .orElse(empty());
    }

    private void cut(ObjectNode object, List<RecordPath.Step> steps) {
        RecordPath.Step step = steps.get(0);
        if (!(object.path("properties") instanceof ObjectNode properties)) {
            return;
        }
        if (steps.size() == 1) {
            properties.remove(step.field());
        } else if (properties.path(step.field()) instanceof ObjectNode field) {
            inline(field);
            ObjectNode inner = step.each() && field.path("items") instanceof ObjectNode items ? inline(items) : field;
            if (inner.path("type").asText().equals("union")) {
                inner.removeAll().put("type", "unknown");
            }
            cut(inner, steps.subList(1, steps.size()));
        }
    }

    /** Puts a copy of its target in the place of a reference. */
    private ObjectNode inline(ObjectNode schema) {
        if (schema.path("type").asText().equals("ref")) {
            ObjectNode target = copyOf(schema.path("ref").asText());
            schema.removeAll().setAll(target);
        }
        return schema;
    }

    /** A definition, or for a record its object, with references that mean the same in another file. */
    private ObjectNode copyOf(String reference) {
        String[] parts = reference.split("#", 2);
        JsonNode definition = !Nsid.isValid(parts[0])
                ? empty()
                : lexicons.reachableFrom(new Nsid(parts[0])).stream()
                        .filter(lexicon -> lexicon.id().value().equals(parts[0]))
                        .map(lexicon -> lexicon.source().path("defs").path(parts.length > 1 ? parts[1] : "main"))
                        .findFirst()
                        .orElse(empty());
        JsonNode schema = definition.path("type").asText().equals("record") ? definition.path("record") : definition;
        ObjectNode copy = schema instanceof ObjectNode object ? object.deepCopy() : empty();
        qualify(copy, parts[0]);
        return copy;
    }

    private static void qualify(JsonNode node, String lexicon) {
        if (node instanceof ObjectNode object && object.path("ref").asText().startsWith("#")) {
            object.put("ref", lexicon + object.path("ref").asText());
        }
        if (node.path("refs") instanceof ArrayNode refs) {
            for (int i = 0; i < refs.size(); i++) {
                refs.set(i, refs.get(i).asText().replaceFirst("^#", lexicon + "#"));
            }
        }
        node.forEach(child -> qualify(child, lexicon));
    }
}
