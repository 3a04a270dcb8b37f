package dev.weir.pages.inlay;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Props as plain data, each element replaced by a slot. In the written form, {@code "$": "$"} marks an element, so any
 * other string that is an object's value and starts with {@code $} has one more.
 */
final class Wire {
    static final String SLOT = "at.inlay.Slot";

    private static final String MARK = "$";

    private final Quota quota;
    private final boolean escapes;
    private final List<Node.Element> slots = new ArrayList<>();

    private Wire(Quota quota, boolean escapes) {
        this.quota = quota;
        this.escapes = escapes;
    }

    /** Props for a service, and the elements that its answer may ask for by their index. */
    record Sent(Value props, List<Node.Element> slots) {}

    static Sent send(Node props, Quota quota) {
        Wire wire = new Wire(quota, true);
        return new Sent(wire.write(props, false), List.copyOf(wire.slots));
    }

    /** With strings as they are meant. */
    static Value plain(Node props, Quota quota) {
        return new Wire(quota, false).write(props, false);
    }

    static boolean isElement(MapValue map) {
        return map.findText(MARK).filter(MARK::equals).isPresent();
    }

    /** For an object's value. */
    static Value unescape(Value value) {
        return value instanceof Value.Text text && text.value().startsWith(MARK + MARK)
                ? new Value.Text(text.value().substring(1))
                : value;
    }

    private Value write(Node node, boolean isField) {
        return quota.inside(() -> {
            Value value = node instanceof Node.Data data ? data.value() : null;
            if (node instanceof Node.Element element) {
                slots.add(element);
                return MapValue.builder()
                        .put(MARK, MARK)
                        .put("type", SLOT)
                        .put(
                                "props",
                                MapValue.builder()
                                        .putText("id", slots.size() - 1)
                                        .build())
                        .build();
            } else if (node instanceof Node.Fields object) {
                return object(node, object.fields().keySet());
            } else if (value instanceof MapValue map) {
                return object(node, map.fields().keySet());
            } else if (value == null || value instanceof Value.Array) {
                return new Value.Array(
                        node.list().stream().map(item -> write(item, false)).toList());
            } else if (value instanceof Value.Text text) {
                boolean needsMark = quota.text(text.value()).startsWith(MARK) && escapes && isField;
                return needsMark ? new Value.Text(MARK + text.value()) : text;
            } else if (value instanceof Bytes) {
                quota.text(DataJson.toText(value));
            }
            return value;
        });
    }

    private MapValue object(Node node, Set<String> keys) {
        MapValue.Builder object = MapValue.builder();
        keys.forEach(key -> object.put(quota.text(key), write(node.get(key).orElseThrow(), true)));
        return object.build();
    }
}
