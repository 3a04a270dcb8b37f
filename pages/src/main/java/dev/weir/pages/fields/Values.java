package dev.weir.pages.fields;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.pages.shell.Wording;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the shapes that lexicons commonly give to lists, pictures and places. */
public final class Values {
    private static final List<String> NAMES = List.of("title", "name", "text", "label", "tag", "val", "value");
    private static final List<String> ADDRESSES = List.of("url", "uri", "href", "link");
    private static final List<String> PLACE = List.of("name", "street", "locality", "region", "country");

    /**
     * One item of a list, or one thing that a record embeds.
     *
     * @param text empty if it has only an address
     */
    public record Entry(
            String text,
            String note,
            Target.@Nullable Web url,
            @Nullable AtUri reference) {}

    /** A blob or a web address, with the words for those who cannot see it. */
    record Picture(Value source, String alt) {}

    private Values() {}

    /** Empty for what is neither text, a number nor a truth. */
    static String text(Value value) {
        if (value instanceof Value.Text text) {
            return text.value();
        } else if (value instanceof Value.Bool flag) {
            return flag.value() ? "Yes" : "No";
        }
        return value instanceof Value.Int number ? Long.toString(number.value()) : "";
    }

    /** Makes words of a name for programs: {@code Starter pack} of {@code com.example.starterPack}. */
    public static String words(String name) {
        String last = name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('#')) + 1);
        String words = Wording.shorten(last.isBlank() ? name : last, 80)
                .replaceAll("(?<=[a-z0-9])(?=[A-Z])|_", " ")
                .toLowerCase(Locale.ROOT);
        return words.isEmpty() ? words : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    private static Stream<Value> items(List<Value> values) {
        return values.stream()
                .flatMap(value -> value instanceof Value.Array array ? array.items().stream() : Stream.of(value));
    }

    static List<Entry> entries(List<Value> lists) {
        return items(lists).flatMap(item -> entry(item).stream()).toList();
    }

    private static Optional<Entry> entry(Value item) {
        Entry entry;
        if (item instanceof MapValue map) {
            entry = new Entry(
                    first(map, NAMES).orElse(""),
                    map.findText("description").orElse(""),
                    ADDRESSES.stream()
                            .flatMap(name -> map.findText(name).flatMap(Target::web).stream())
                            .findFirst()
                            .orElse(null),
                    Stream.concat(Stream.of(item), map.fields().values().stream())
                            .flatMap(value -> Kind.reference(value).stream())
                            .findFirst()
                            .orElse(null));
        } else {
            Target.Web url = Target.web(text(item)).orElse(null);
            AtUri reference = Kind.reference(item).orElse(null);
            entry = new Entry(url == null && reference == null ? text(item) : "", "", url, reference);
        }
        return Optional.of(entry).filter(one -> !one.text().isBlank() || one.url() != null || one.reference() != null);
    }

    private static Optional<String> first(MapValue map, List<String> names) {
        return names.stream()
                .flatMap(name -> map.findText(name).stream())
                .filter(text -> !text.isBlank())
                .findFirst();
    }

    /** The records and the web pages that are named at any depth. */
    static List<Entry> embeds(List<Value> values) {
        return values.stream()
                .flatMap(value -> value instanceof Value.Text ? Stream.of(value) : objects(value))
                .filter(value -> !(value instanceof MapValue map)
                        || first(map, ADDRESSES).isPresent())
                .flatMap(value -> entry(value).stream())
                .filter(entry -> entry.url() != null || entry.reference() != null)
                .toList();
    }

    /** Those at any depth, without the thumbnails of links. */
    static List<Picture> pictures(List<Value> values) {
        List<Picture> pictures = new ArrayList<>();
        items(values).forEach(item -> {
            if (item instanceof Value.Text || isPicture(item)) {
                pictures.add(new Picture(item, ""));
            }
            objects(item)
                    .map(MapValue.class::cast)
                    .forEach(map -> map.fields().forEach((name, value) -> {
                        if (isPicture(value) && !(name.equals("thumb") && map.get("uri") != null)) {
                            pictures.add(new Picture(
                                    value,
                                    first(map, List.of("alt", "caption", "title"))
                                            .orElse("")));
                        }
                    }));
        });
        return pictures;
    }

    private static boolean isPicture(Value value) {
        BlobRef blob = BlobRef.of(value);
        return blob != null && Kind.isPicture(blob);
    }

    private static Stream<Value> objects(Value value) {
        if (value instanceof MapValue map) {
            return Stream.concat(
                    Stream.of(value), map.fields().values().stream().flatMap(Values::objects));
        }
        return value instanceof Value.Array array ? array.items().stream().flatMap(Values::objects) : Stream.empty();
    }

    static List<String> places(List<Value> values) {
        return items(values)
                .map(item -> item instanceof MapValue map ? place(map) : text(item))
                .filter(place -> !place.isBlank())
                .toList();
    }

    private static String place(MapValue map) {
        return Stream.of(PLACE, List.of("latitude", "longitude"), ADDRESSES)
                .map(names -> names.stream()
                        .flatMap(name -> map.findText(name).stream())
                        .collect(Collectors.joining(", ")))
                .filter(place -> !place.isBlank())
                .findFirst()
                .orElse("");
    }
}
