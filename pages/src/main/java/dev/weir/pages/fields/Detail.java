package dev.weir.pages.fields;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A named value, as text.
 *
 * @param address where it leads, if it is a web address or an AT-URI
 */
public record Detail(String name, String text, @Nullable String address) {
    private static final int MAX_TEXT = 3000;

    /** In a reader's words. Empty for a value that has no short form. */
    static Optional<Detail> inWords(String path, Value value, Links links) {
        String text = Kind.reference(value).map(AtUri::toString).orElseGet(() -> wordsOf(value));
        return text.isBlank() ? Optional.empty() : Optional.of(of(Values.words(path.replace("[]", "")), text, links));
    }

    private static String wordsOf(Value value) {
        if (value instanceof Value.Array array) {
            return array.items().stream()
                    .map(Detail::wordsOf)
                    .filter(text -> !text.isBlank())
                    .collect(Collectors.joining(", "));
        }
        String text = Values.text(value);
        return Kind.isToken(text) && text.contains("#")
                ? Values.words(text)
                : Datetimes.tryParse(text).map(Wording::moment).orElse(text);
    }

    /** Every value of a record by its path, as it was signed, and at most so many. */
    static List<Detail> allOf(MapValue record, Links links, int limit) {
        List<Detail> all = new ArrayList<>();
        collect("", record, links, all, limit);
        return all;
    }

    private static void collect(String path, Value value, Links links, List<Detail> all, int limit) {
        if (all.size() >= limit) {
            return;
        }
        if (value instanceof MapValue map && !map.fields().isEmpty()) {
            map.fields()
                    .forEach((name, field) -> collect(
                            (path.isEmpty() ? "" : path + '.') + Wording.shorten(name, 80), field, links, all, limit));
        } else if (value instanceof Value.Array array && !array.items().isEmpty()) {
            for (int i = 0; i < array.items().size(); i++) {
                collect(path + '[' + i + ']', array.items().get(i), links, all, limit);
            }
        } else if (value instanceof Bytes bytes) {
            all.add(new Detail(path, Wording.count(bytes.length(), "byte"), null));
        } else {
            all.add(of(
                    path,
                    value instanceof Value.Text || value instanceof Cid ? plain(value) : DataJson.toText(value),
                    links));
        }
    }

    private static String plain(Value value) {
        return value instanceof Value.Text text ? text.value() : value.toString();
    }

    private static Detail of(String name, String text, Links links) {
        Optional<String> address = Kind.reference(new Value.Text(text))
                .map(links::page)
                .or(() -> Target.web(text)
                        .filter(web -> !text.contains(" "))
                        .map(web -> web.url().toASCIIString()));
        return new Detail(name, Wording.shorten(text, MAX_TEXT), address.orElse(null));
    }
}
