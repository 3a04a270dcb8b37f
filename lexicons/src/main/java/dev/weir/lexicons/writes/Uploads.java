package dev.weir.lexicons.writes;

import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The files that viewers may upload: those that a record which they may write can hold.
 *
 * @param maxSizes in bytes, by the pattern of media types
 */
public record Uploads(SortedMap<String, Long> maxSizes) {
    /** No upload is larger, whatever a lexicon allows. */
    public static final long MAX_BYTES = 100L << 20;

    public static Uploads of(Collection<Writable> tables, LexiconSet lexicons) {
        SortedMap<String, Long> maxSizes = new TreeMap<>();
        Set<SchemaId> seen = new HashSet<>();
        Deque<Schema> waiting = tables.stream()
                .filter(table -> table.allows(Action.CREATE) || table.allows(Action.UPDATE))
                .map(table -> table.table().type())
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!waiting.isEmpty()) {
            Schema schema = waiting.pop();
            if (schema instanceof Schema.BlobType blob) {
                (blob.accept().isEmpty() ? List.of(MediaTypes.ANY) : blob.accept())
                        .stream()
                                .filter(MediaTypes::isPattern)
                                .forEach(pattern -> maxSizes.merge(
                                        pattern.toLowerCase(Locale.ROOT),
                                        Math.min(blob.maxSize(), MAX_BYTES),
                                        Math::max));
            }
            waiting.addAll(partsOf(schema));
            referencesOf(schema).stream().filter(seen::add).map(lexicons::get).forEach(waiting::add);
        }
        return new Uploads(Collections.unmodifiableSortedMap(maxSizes));
    }

    private static Collection<Schema> partsOf(Schema schema) {
        if (schema instanceof Schema.RecordType record) {
            return List.of(record.record());
        } else if (schema instanceof Schema.ObjectType object) {
            return object.properties().values();
        }
        return schema instanceof Schema.ArrayType array ? List.of(array.items()) : List.of();
    }

    private static Collection<SchemaId> referencesOf(Schema schema) {
        if (schema instanceof Schema.UnionType union) {
            return union.members().values();
        }
        return schema instanceof Schema.RefType ref ? List.of(ref.target()) : List.of();
    }

    public boolean isEmpty() {
        return maxSizes.isEmpty();
    }

    public List<String> patterns() {
        return MediaTypes.reduce(maxSizes.keySet());
    }

    /** Empty if no record takes a file of that type. */
    public OptionalLong maxSize(String mediaType) {
        return maxSizes.entrySet().stream()
                .filter(rule -> MediaTypes.covers(rule.getKey(), mediaType))
                .mapToLong(Map.Entry::getValue)
                .max();
    }
}
