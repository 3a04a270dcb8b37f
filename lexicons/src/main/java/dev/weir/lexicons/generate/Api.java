package dev.weir.lexicons.generate;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What code is generated for: definitions, in an order that does not depend on how their files were found. */
public final class Api {
    private final String namespace;
    private final Set<Nsid> own;
    private final Map<SchemaId, Described> definitions = new LinkedHashMap<>();
    private final List<Nsid> methods;

    private Api(String namespace, Set<Nsid> own, Collection<Lexicon> lexicons, Predicate<Nsid> isServed) {
        this.namespace = namespace;
        this.own = own;
        Map<Nsid, Lexicon> byId = new TreeMap<>();
        lexicons.forEach(lexicon -> byId.putIfAbsent(lexicon.id(), lexicon));
        byId.values().forEach(lexicon -> add(lexicon, isServed.test(lexicon.id())));
        methods = definitions.keySet().stream()
                .filter(id -> get(id).schema() instanceof Schema.MethodType)
                .map(SchemaId::lexicon)
                .toList();
    }

    /** Lexicons of no particular service, with every method that they define. */
    public static Api of(Collection<Lexicon> lexicons) {
        return new Api("", Set.of(), lexicons, method -> true);
    }

    /**
     * One service. Its own types get short names, and the methods of other lexicons are left out.
     *
     * @param own lexicons within {@code namespace}. They replace any of {@code others} with the same id
     */
    public static Api ofService(String namespace, Collection<Lexicon> own, Collection<Lexicon> others) {
        Set<Nsid> ids = own.stream().map(Lexicon::id).collect(Collectors.toSet());
        return new Api(
                namespace, ids, Stream.concat(own.stream(), others.stream()).toList(), ids::contains);
    }

    private void add(Lexicon lexicon, boolean isServed) {
        SchemaId main = SchemaId.main(lexicon.id());
        lexicon.definitions().entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().equals(main.name()) ? "" : entry.getKey()))
                .filter(entry -> isServed || !(entry.getValue() instanceof Schema.MethodType))
                .filter(entry -> !(entry.getValue() instanceof Schema.PermissionSetType))
                .forEach(entry -> definitions.put(
                        new SchemaId(lexicon.id(), entry.getKey()),
                        new Described(
                                entry.getValue(), lexicon.source().path("defs").path(entry.getKey()))));
    }

    /** Empty if these are the lexicons of no service. */
    public String namespace() {
        return namespace;
    }

    List<Nsid> methods() {
        return methods;
    }

    /** What follows the namespace in the NSID of a service's own lexicon. */
    String shortName(Nsid lexicon) {
        return lexicon.value().substring(namespace.length() + 1);
    }

    Map<SchemaId, Described> definitions() {
        return Collections.unmodifiableMap(definitions);
    }

    Described get(SchemaId id) {
        return definitions.getOrDefault(id, Described.ANYTHING);
    }

    boolean isOwn(Nsid lexicon) {
        return own.contains(lexicon);
    }

    /** Empty for a definition that is missing, or is a method, which no value can be. */
    Optional<Described> data(SchemaId id) {
        return Optional.ofNullable(definitions.get(id))
                .filter(definition -> !(definition.schema() instanceof Schema.MethodType));
    }

    /** Whether its values can carry a {@code $type}, as the members of a union must. */
    boolean isObject(SchemaId id) {
        return get(id).isObject();
    }
}
