package dev.weir.lexicons.writes;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a record says, in a table where saying it twice adds nothing: a like, a follow, a vote. That is so if every
 * view that the record would be in is {@code unique} by something in the record. With {@code [_author]} alone it is
 * not, since there the time is the news.
 *
 * @param groups the record's group in each of those views
 * @param gist equal for records that differ only in their time, in the versions that their strong refs name, or in
 *     fields that their lexicon does not list
 */
public record Stance(Map<Membership, Bytes> groups, Bytes gist) {
    /** Empty if each such record counts by itself. */
    public static Optional<Stance> of(Table table, List<@Nullable Membership> views, Facts facts) {
        Map<Membership, Bytes> groups = new TreeMap<>(Comparator.comparing(Membership::flag));
        for (Membership view : views) {
            if (view == null || view.matches(facts)) {
                Bytes group = view == null || !isBySubject(view) ? null : view.groupOf(facts);
                if (view == null || group == null) {
                    return Optional.empty();
                }
                groups.put(view, group);
            }
        }
        return groups.isEmpty() ? Optional.empty() : Optional.of(new Stance(groups, gistOf(table, facts.record())));
    }

    /** Whether a view is unique by something that its records say, beside who wrote them and when. */
    public static boolean isBySubject(Membership view) {
        return view.unique().stream()
                .map(key -> key instanceof Key.Converted converted ? converted.source() : key)
                .anyMatch(key -> !(key instanceof Key.Builtin));
    }

    public static Bytes gistOf(Table table, MapValue record) {
        MapValue timeless = table.time().cutFrom(record);
        MapValue.Builder gist = MapValue.builder();
        table.type().record().properties().keySet().forEach(name -> {
            Value value = timeless.get(name);
            gist.put(
                    name,
                    value instanceof MapValue ref && ref.get("cid") != null && ref.get("uri") != null
                            ? ref.get("uri")
                            : value);
        });
        return Bytes.wrap(Sha256.of(DagCbor.encode(gist.build())));
    }
}
