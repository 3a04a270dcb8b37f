package dev.weir.pages.definitions;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.render.Shown;
import dev.weir.pages.shell.Links;
import dev.weir.richtext.model.Target;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Fills the {@code ${path}} look-ups of a template from one record, in one pass: what is filled in is never read again. */
final class Placeholders {
    /** Of one filled template, in characters. */
    static final int MAX_LENGTH = 20_000;

    private static final Pattern LOOK_UP =
            Pattern.compile("\\$\\{ {0,9}([\\p{L}_$][\\p{L}\\p{N}_$.\\[\\]-]{0,200}) {0,9}}");
    private static final Pattern INDEX = Pattern.compile("[0-9]{1,6}");
    private static final Set<String> IDENTIFIERS = Set.of("did", "rkey");
    private static final int MAX_ITEMS = 100;

    private final MapValue root;

    /** Makes a value fit its place, or refuses it. */
    @FunctionalInterface
    private interface Encoding {
        Optional<String> of(String value, MatchResult place);
    }

    Placeholders(Shown record) {
        RecordUri uri = record.uri();
        Handle handle = record.author().handle();
        root = MapValue.builder()
                .putText("handle", handle.equals(Handle.INVALID) ? uri.did() : handle)
                .putText("did", uri.did())
                .putText("collection", uri.collection())
                .putText("rkey", uri.rkey())
                .putText("uri", uri)
                .put(
                        "body",
                        MapValue.builder()
                                .putText("uri", uri)
                                .put("cid", record.cid())
                                .put("record", record.value())
                                .build())
                .build();
    }

    /** Empty if the record lacks one of the values. */
    Optional<String> text(String template) {
        return fill(template, (value, place) -> Optional.of(value));
    }

    /** A value is percent-encoded, unless it starts the template, and so is the address itself or its base. */
    Optional<String> address(String template) {
        String text = template.strip();
        if (text.startsWith("at://")) { // it has no escapes, and is parsed strictly afterwards
            return text(text);
        }
        return fill(text, (value, place) -> {
                    if (place.start() == 0) {
                        return Optional.of(value);
                    } else if (value.equals(".") || value.equals("..")) { // browsers climb these even when encoded
                        return Optional.empty();
                    }
                    String encoded = Links.encode(value);
                    return Optional.of(IDENTIFIERS.contains(place.group(1)) ? encoded.replace("%3A", ":") : encoded);
                })
                .filter(address -> address.length() <= Target.MAX_LENGTH);
    }

    private Optional<String> fill(String template, Encoding encoding) {
        StringBuilder filled = new StringBuilder();
        Matcher place = LOOK_UP.matcher(template);
        int end = 0;
        while (filled.length() <= MAX_LENGTH && place.find()) {
            Optional<String> value = find(place.group(1)).flatMap(found -> encoding.of(found, place));
            if (value.isEmpty()) {
                return Optional.empty();
            }
            filled.append(template, end, place.start()).append(value.get());
            end = place.end();
        }
        filled.append(template, end, template.length());
        return Optional.of(
                filled.length() <= MAX_LENGTH
                        ? filled.toString()
                        : filled.substring(0, filled.offsetByCodePoints(MAX_LENGTH + 1, -2)) + '…');
    }

    private Optional<String> find(String path) {
        Value value = root;
        for (String step : path.replace("[", ".").replace("]", "").split("\\.", -1)) {
            if (value instanceof Value.Array array && INDEX.matcher(step).matches()) {
                int index = Integer.parseInt(step);
                value = index < array.items().size() ? array.items().get(index) : null;
            } else {
                value = value instanceof MapValue map ? map.get(step) : null;
            }
        }
        if (value instanceof Value.Array array) {
            return Optional.of(array.items().stream()
                            .limit(MAX_ITEMS)
                            .flatMap(item -> scalar(item).stream())
                            .collect(Collectors.joining(", ")))
                    .filter(list -> !list.isEmpty());
        }
        return scalar(value);
    }

    private static Optional<String> scalar(@Nullable Value value) {
        if (value instanceof Value.Text text) {
            return Optional.of(text.value());
        } else if (value instanceof Value.Int || value instanceof Value.Bool) {
            return Optional.of(DataJson.toText(value));
        }
        return value instanceof Cid cid ? Optional.of(cid.toString()) : Optional.empty();
    }
}
