package dev.weir.lexicons.keys;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way into a record, such as {@code items[].subject}. Null counts as absent.
 *
 * @param fallback the lexicon's default, which applies where the last field is missing from an object that is there
 */
public record RecordPath(List<Step> steps, @Nullable Value fallback) {
    /** A field, or with {@code each}, every item of the array in that field. */
    public record Step(String field, boolean each) {}

    public static RecordPath to(String field, @Nullable Value fallback) {
        return new RecordPath(List.of(new Step(field, false)), fallback);
    }

    /** Whether it can lead to several values. */
    public boolean isMany() {
        for (Step step : steps) {
            if (step.each()) {
                return true;
            }
        }
        return false;
    }

    public @Nullable Value first(MapValue record) {
        List<Value> values = all(record);
        return values.isEmpty() ? null : values.get(0);
    }

    /** In the record's order, with repeats. */
    public List<Value> all(MapValue record) {
        List<Value> found = new ArrayList<>(1);
        collect(record, 0, found);
        return found;
    }

    private void collect(@Nullable Value value, int depth, List<Value> found) {
        if (depth == steps.size()) {
            if (value != null && value != Value.Null.NULL) {
                found.add(value);
            }
        } else if (value instanceof MapValue map) {
            Step step = steps.get(depth);
            Value next = map.get(step.field());
            if (!step.each()) {
                collect(next == null && depth == steps.size() - 1 ? fallback : next, depth + 1, found);
            } else if (next instanceof Value.Array array) {
                array.items().forEach(item -> collect(item, depth + 1, found));
            }
        }
    }

    /** The record without what the path leads to. Its last step names a field. */
    public MapValue cutFrom(MapValue record) {
        return (MapValue) cut(record, 0);
    }

    private Value cut(Value value, int depth) {
        Step step = steps.get(depth);
        Value next = value instanceof MapValue map ? map.get(step.field()) : null;
        if (next == null) {
            return value;
        }
        Value rest = null;
        if (depth < steps.size() - 1) {
            rest = step.each() && next instanceof Value.Array array
                    ? new Value.Array(array.items().stream()
                            .map(item -> cut(item, depth + 1))
                            .toList())
                    : cut(next, depth + 1);
        }
        return ((MapValue) value).toBuilder().put(step.field(), rest).build();
    }

    @Override
    public String toString() {
        return steps.stream()
                .map(step -> step.field() + (step.each() ? "[]" : ""))
                .collect(joining("."));
    }
}
