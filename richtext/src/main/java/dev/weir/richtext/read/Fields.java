package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.richtext.model.Target;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks into objects that no lexicon has checked. What is absent or of another type is empty. */
final class Fields {
    private static final MapValue NOTHING = MapValue.builder().build();

    private Fields() {}

    static String text(MapValue map, String key) {
        return map.findText(key).orElse("");
    }

    /** Its {@code $type}, without the {@code #main} that some writers add. */
    static String type(MapValue map) {
        String type = text(map, MapValue.TYPE);
        return type.endsWith("#main") ? type.substring(0, type.length() - "#main".length()) : type;
    }

    /** What follows the prefix in its type, or nothing if that starts otherwise. */
    static String kind(MapValue map, String prefix) {
        String type = type(map);
        return type.startsWith(prefix) ? type.substring(prefix.length()) : "";
    }

    static MapValue object(MapValue map, String key) {
        return map.find(key, MapValue.class).orElse(NOTHING);
    }

    static List<MapValue> objects(@Nullable Value value) {
        return value instanceof Value.Array array
                ? array.items().stream()
                        .filter(MapValue.class::isInstance)
                        .map(MapValue.class::cast)
                        .toList()
                : List.of();
    }

    static int number(MapValue map, String key, int fallback, int min, int max) {
        return map.get(key) instanceof Value.Int number ? (int) Math.max(min, Math.min(max, number.value())) : fallback;
    }

    static @Nullable Boolean flag(MapValue map, String key) {
        return map.find(key, Value.Bool.class).map(Value.Bool::value).orElse(null);
    }

    static Optional<Target> account(MapValue map) {
        return map.findText("did").filter(Did::isValid).map(did -> new Target.At(new AtUri(new Did(did), null, null)));
    }
}
