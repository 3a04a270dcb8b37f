package dev.weir.lexicons.compile;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.schema.Constraint;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Relaxations;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a table's {@code relax}: constraints by path, or just constraints, which then hold nowhere in the record. */
final class RelaxCompiler {
    private static final String EVERYWHERE = "*";

    /** A path as steps, and the constraints that can be named at its end. */
    private record Place(List<String> steps, Set<Constraint> possible) {}

    private final LexiconSet lexicons;
    private final Schema.RecordType record;
    private final List<Problem> problems = new ArrayList<>();

    private RelaxCompiler(LexiconSet lexicons, Schema.RecordType record) {
        this.lexicons = lexicons;
        this.record = record;
    }

    /** Throws an {@link AppException} with every path and constraint that is unknown. */
    static Relaxations compile(Yaml option, LexiconSet lexicons, Schema.RecordType record) {
        RelaxCompiler compiler = new RelaxCompiler(lexicons, record);
        Relaxations relaxed = option.isMap() ? compiler.byPath(option.map()) : compiler.everywhere(option);
        if (!compiler.problems.isEmpty()) {
            throw new AppException(compiler.problems);
        }
        return relaxed;
    }

    private Relaxations everywhere(Yaml names) {
        return Relaxations.everywhere(constraints(names, EVERYWHERE, EnumSet.allOf(Constraint.class)));
    }

    private Relaxations byPath(YamlMap paths) {
        Relaxations relaxed = paths.find(EVERYWHERE).map(this::everywhere).orElse(Relaxations.NONE);
        for (YamlMap.Entry entry : paths.entries()) {
            try {
                if (!entry.name().equals(EVERYWHERE)) {
                    Place place = resolve(entry.key());
                    relaxed = relaxed.and(place.steps(), constraints(entry.value(), entry.name(), place.possible()));
                }
            } catch (AppException e) {
                problems.addAll(e.problems());
            }
        }
        return relaxed;
    }

    private Set<Constraint> constraints(Yaml names, String path, Set<Constraint> possible) {
        Set<Constraint> found = EnumSet.noneOf(Constraint.class);
        for (Yaml item : names.items()) {
            Constraint constraint = Constraint.named(item.name()).orElse(null);
            if (constraint != null && possible.contains(constraint)) {
                found.add(constraint);
                continue;
            }
            List<String> keywords = possible.stream().map(Constraint::toString).toList();
            String hint = Suggestions.hint(item.name(), keywords);
            problems.addAll(item.error((constraint == null
                                    ? "there is no constraint " + Quoting.quote(item.name())
                                    : path + " cannot have the constraint " + constraint)
                            + "." + (hint.isEmpty() ? " Choose from: " + String.join(", ", keywords) + "." : hint))
                    .problems());
        }
        return found;
    }

    private Place resolve(Yaml where) {
        String path = where.name();
        if (path.equals(Relaxations.RECORD_KEY)) {
            return new Place(List.of(path), Set.of(Constraint.KEY));
        }
        List<String> steps = new ArrayList<>();
        List<Schema> schemas = List.of(record);
        for (int at = 0; at < path.length() || steps.isEmpty(); ) {
            String parent = at == 0 ? record.collection().value() : path.substring(0, at);
            if (path.startsWith(Relaxations.ITEMS, at)) {
                schemas = items(where, parent, schemas);
                steps.add(Relaxations.ITEMS);
                at += Relaxations.ITEMS.length();
                continue;
            }
            if (at > 0 && path.charAt(at++) != '.') {
                throw where.error("a path has no index. Write " + parent + "[] for every item.");
            }
            if (path.substring(at).equals(MapValue.TYPE) && schemas.stream().anyMatch(RelaxCompiler::isTyped)) {
                steps.add(MapValue.TYPE);
                return new Place(steps, EnumSet.of(Constraint.REQUIRED, Constraint.CONST, Constraint.FORMAT));
            }
            Map<String, List<Schema>> properties = properties(schemas);
            String name = property(where, parent, path.substring(at), schemas, properties.keySet());
            schemas = properties.getOrDefault(name, List.of());
            steps.add(name);
            at += name.length();
        }
        Set<Constraint> possible = steps.get(steps.size() - 1).equals(Relaxations.ITEMS)
                ? EnumSet.noneOf(Constraint.class)
                : EnumSet.of(Constraint.REQUIRED, Constraint.NULLABLE);
        schemas.stream().flatMap(this::withMembers).forEach(schema -> possible.addAll(Constraint.possibleFor(schema)));
        return new Place(steps, possible);
    }

    private static boolean isTyped(Schema schema) {
        return schema instanceof Schema.RecordType || schema instanceof Schema.UnionType;
    }

    private List<Schema> items(Yaml where, String parent, List<Schema> schemas) {
        List<Schema> items = schemas.stream()
                .flatMap(schema ->
                        schema instanceof Schema.ArrayType array ? Stream.of(array.items()) : Stream.<Schema>empty())
                .map(lexicons::follow)
                .toList();
        if (items.isEmpty()) {
            throw where.error(parent + " is not an array, so leave out the []");
        }
        return items;
    }

    /** The name that {@code rest} starts with. A name may itself hold a dot, so the longest one counts. */
    private static String property(Yaml where, String parent, String rest, List<Schema> schemas, Set<String> names) {
        return names.stream()
                .filter(name -> rest.equals(name) || rest.startsWith(name + '.') || rest.startsWith(name + '['))
                .max(Comparator.comparingInt(String::length))
                .orElseThrow(() -> {
                    if (names.isEmpty() && schemas.stream().anyMatch(Schema.ArrayType.class::isInstance)) {
                        return where.error(parent + " is an array. Write \"" + parent + "[]." + rest
                                + "\" to look inside its items.");
                    }
                    String name = rest.split("[.\\[]", -1)[0];
                    return where.error(parent + " has no property " + Quoting.quote(name) + "."
                            + (name.matches("_?r?key") ? " The record key is _rkey." : Suggestions.hint(name, names)));
                });
    }

    /** A union has the properties of all its members. One may be required without being declared. */
    private Map<String, List<Schema>> properties(List<Schema> schemas) {
        Map<String, List<Schema>> found = new LinkedHashMap<>();
        for (Schema schema : schemas.stream().flatMap(this::withMembers).toList()) {
            if ((schema instanceof Schema.RecordType inner ? inner.record() : schema)
                    instanceof Schema.ObjectType object) {
                object.properties()
                        .forEach((name, property) -> found.computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(lexicons.follow(property)));
                object.required().forEach(name -> found.computeIfAbsent(name, unused -> new ArrayList<>()));
            }
        }
        return found;
    }

    private Stream<Schema> withMembers(Schema schema) {
        return schema instanceof Schema.UnionType union
                ? Stream.concat(
                        Stream.of(schema), union.members().values().stream().map(lexicons::get))
                : Stream.of(schema);
    }
}
