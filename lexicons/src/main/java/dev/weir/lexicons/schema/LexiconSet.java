package dev.weir.lexicons.schema;

import dev.weir.atproto.syntax.Nsid;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Lexicons that may refer to each other. A reference that leads nowhere accepts any value. */
public final class LexiconSet {
    private final Map<Nsid, Lexicon> lexicons = new TreeMap<>();
    private final Map<SchemaId, Schema> definitions = new HashMap<>();

    /** Of two lexicons with one id, the first is kept. */
    public LexiconSet(List<Lexicon> all) {
        all.forEach(lexicon -> lexicons.putIfAbsent(lexicon.id(), lexicon));
        lexicons.forEach((id, lexicon) ->
                lexicon.definitions().forEach((name, schema) -> definitions.put(new SchemaId(id, name), schema)));
    }

    public boolean defines(SchemaId id) {
        return definitions.containsKey(id);
    }

    public Schema get(SchemaId id) {
        return definitions.getOrDefault(id, Schema.Plain.ANYTHING);
    }

    /** What a reference leads to; any other schema itself. No definition is a reference, so one step is enough. */
    public Schema follow(Schema schema) {
        return schema instanceof Schema.RefType ref ? get(ref.target()) : schema;
    }

    public Optional<Schema.RecordType> record(Nsid collection) {
        return get(SchemaId.main(collection)) instanceof Schema.RecordType record
                ? Optional.of(record)
                : Optional.empty();
    }

    public List<Nsid> ids() {
        return List.copyOf(lexicons.keySet());
    }

    public List<Nsid> collections() {
        return lexicons.keySet().stream().filter(id -> record(id).isPresent()).toList();
    }

    /** The lexicon of {@code start}, and all that it refers to at any depth, in the order of their ids. */
    public Collection<Lexicon> reachableFrom(Nsid start) {
        Map<Nsid, Lexicon> reached = new TreeMap<>();
        Deque<Nsid> waiting = new ArrayDeque<>(List.of(start));
        while (!waiting.isEmpty()) {
            Lexicon lexicon = lexicons.get(waiting.pop());
            if (lexicon != null && reached.put(lexicon.id(), lexicon) == null) {
                lexicon.references().forEach(reference -> waiting.add(reference.lexicon()));
            }
        }
        return reached.values();
    }
}
