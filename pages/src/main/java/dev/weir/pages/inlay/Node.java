package dev.weir.pages.inlay;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A value of a component's tree, with its bindings replaced. */
sealed interface Node {
    /** It is never read as an element, whatever its shape. So a record cannot add to the tree that shows it. */
    record Data(Value value) implements Node {}

    /** A list, which may hold elements. */
    record Items(List<Node> items) implements Node {}

    /** An object, which may hold elements. */
    record Fields(Map<String, Node> fields) implements Node {}

    /**
     * An element. It keeps the scope in which it was written, wherever it is passed.
     *
     * @param props as they were written. They are read only when it is drawn
     */
    record Element(Nsid type, MapValue props, Scope scope) implements Node {}

    /** The field of an object, or the item of a list. */
    default Optional<Node> get(String key) {
        if (this instanceof Fields object) {
            return Optional.ofNullable(object.fields().get(key));
        } else if (this instanceof Data data && data.value() instanceof MapValue map) {
            return Optional.ofNullable(map.get(key)).map(Data::new);
        } else if (!key.matches("[0-9]{1,6}")) {
            return Optional.empty();
        }
        int index = Integer.parseInt(key);
        return this instanceof Data data && data.value() instanceof Value.Array array
                ? array.items().stream().skip(index).findFirst().map(Data::new)
                : list().stream().skip(index).findFirst();
    }

    /** Empty unless it is a list. */
    default List<Node> list() {
        if (this instanceof Data data && data.value() instanceof Value.Array array) {
            return array.items().stream().<Node>map(Data::new).toList();
        }
        return this instanceof Items list ? list.items() : List.of();
    }

    /** The field, if it is data of that type. */
    default <T extends Value> Optional<T> find(String key, Class<T> type) {
        return get(key).filter(Data.class::isInstance)
                .map(node -> ((Data) node).value())
                .filter(type::isInstance)
                .map(type::cast);
    }

    default Optional<String> text(String key) {
        return find(key, Value.Text.class).map(Value.Text::value);
    }

    default Optional<Long> number(String key) {
        return find(key, Value.Int.class).map(Value.Int::value);
    }

    default boolean isSet(String key) {
        return find(key, Value.Bool.class).map(Value.Bool::value).orElse(false);
    }
}
