package dev.weir.queryapi.xrpc;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.KeyText;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.queryapi.select.Directory;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The value of a parameter. */
sealed interface Argument {
    /** A key that is ready to be compared. */
    record Known(Value key) implements Argument {}

    /** An account, or a URI within it, that is named by handle. Only the index can turn that into a DID. */
    record ByHandle(Handle handle, Function<AtIdentifier, String> text) implements Argument {}

    /**
     * Reads a value as people type it.
     *
     * @throws IllegalArgumentException if it is not of that type
     */
    static Argument parse(KeyType type, String typed) {
        return switch (type) {
            case DID -> naming(AtIdentifier.parseTyped(typed), AtIdentifier::value);
            case AT_URI -> {
                AtUri uri = AtUri.parse(typed.strip());
                yield naming(uri.authority(), account -> new AtUri(account, uri.collection(), uri.rkey()).toString());
            }
            case TEXT -> new Known(key(typed));
            case INTEGER -> new Known(new Value.Int(Long.parseLong(typed.strip())));
            case BOOLEAN, PRESENCE -> new Known(new Value.Bool(parseBoolean(typed)));
            case TIME -> new Known(new Value.Int(Datetimes.toMicros(parseTime(typed))));
        };
    }

    /** Looks up all handles in one statement. An unknown one stays as it is, and so equals no DID. */
    static List<Value> resolve(Collection<Argument> arguments, Directory directory) {
        Map<Handle, Did> owners = directory.resolve(arguments.stream()
                .filter(ByHandle.class::isInstance)
                .map(argument -> ((ByHandle) argument).handle())
                .collect(Collectors.toSet()));
        return arguments.stream()
                .map(argument -> {
                    if (argument instanceof ByHandle named) {
                        Did owner = owners.get(named.handle());
                        return key(named.text().apply(owner == null ? named.handle() : owner));
                    }
                    return ((Known) argument).key();
                })
                .toList();
    }

    private static Argument naming(AtIdentifier account, Function<AtIdentifier, String> text) {
        return account instanceof Handle handle ? new ByHandle(handle, text) : new Known(key(text.apply(account)));
    }

    private static Value key(String text) {
        return new Value.Text(KeyText.encode(text));
    }

    private static boolean parseBoolean(String typed) {
        return switch (typed.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException(Quoting.quote(typed) + " is neither true nor false");
        };
    }

    /** The + of an offset arrives as a space unless it was escaped. */
    private static Instant parseTime(String typed) {
        return Datetimes.tryParse(typed.strip().replace(' ', '+'))
                .orElseThrow(() -> new IllegalArgumentException(
                        Quoting.quote(typed) + " is not a datetime such as 2026-01-31T12:00:00Z"));
    }
}
