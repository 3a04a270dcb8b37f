package dev.weir.queryapi.xrpc;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.anproto.AnHash;
import dev.weir.lexicons.keys.Addresses;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.search.Search;
import dev.weir.queryapi.select.Directory;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The value of a parameter.
 *
 * @param handles those in it, which only the index can turn into DIDs
 * @param spellings gives the value, and after it any other spellings of a web address, once the handles are looked up
 */
record Argument(Set<Handle> handles, Function<Map<Handle, Did>, List<Value>> spellings) {
    private static final int MAX_URL_CHARACTERS = 1000;

    /**
     * Reads a value as people type it.
     *
     * @throws IllegalArgumentException if it is not of that type
     */
    static Argument parse(ParameterType type, String typed) {
        return switch (type) {
            case ACCOUNT ->
                naming(AtIdentifier.parseTyped(typed.strip().replaceFirst("^at://", "")), AtIdentifier::value);
            case AT_URI -> {
                AtUri uri = AtUri.parse(typed.strip());
                yield naming(uri.authority(), account -> new AtUri(account, uri.collection(), uri.rkey()).toString());
            }
            case TEXT -> of(new Value.Text(typed));
            case INTEGER -> of(new Value.Int(Long.parseLong(typed.strip())));
            case BOOLEAN -> of(new Value.Bool(parseBoolean(typed)));
            // The + of an offset arrives as a space unless it was escaped.
            case DATETIME -> datetime(typed.strip().replace(' ', '+'), "", "a datetime such as 2026-01-31T12:00:00Z");
            case DATE -> datetime(typed.strip(), "T00:00:00Z", "a day such as 2026-01-31");
            case PERIOD -> of(new Value.Text(Period.parse(typed).label()));
            case SEARCH -> of(new Value.Text(atMost(Search.MAX_CHARACTERS, typed)));
            case BOUNDARY -> of(new Value.Text(typed.strip()));
            case HASH -> of(new Value.Text(AnHash.parseTyped(typed).value()));
            case URL -> url(atMost(MAX_URL_CHARACTERS, typed.strip()));
        };
    }

    /** Looks up all handles in one statement. */
    static Map<Handle, Did> owners(Collection<Argument> arguments, Directory directory) {
        return directory.resolve(arguments.stream()
                .flatMap(argument -> argument.handles().stream())
                .collect(toSet()));
    }

    private static Argument of(Value value) {
        return new Argument(Set.of(), owners -> List.of(value));
    }

    /** An unknown handle stays as it is, and so equals no DID. */
    private static Argument naming(AtIdentifier account, Function<AtIdentifier, String> text) {
        return new Argument(account instanceof Handle handle ? Set.of(handle) : Set.of(), owners -> {
            Did owner = account instanceof Handle handle ? owners.get(handle) : null;
            return List.of(new Value.Text(text.apply(owner == null ? account : owner)));
        });
    }

    /** It is looked for as it is, without its query, and with DIDs for the handles in its path. The scheme may be left out. */
    private static Argument url(String typed) {
        String url = typed.contains("://") ? typed : "https://" + typed;
        String address = Addresses.ofUrl(url);
        if (address == null) {
            throw new IllegalArgumentException(Quoting.quote(typed) + " is not an http or https address");
        }
        String plain = url.replaceFirst("(?s)[?#].*", "");
        Map<String, Handle> handles = new HashMap<>();
        Arrays.stream(plain.split("/", -1))
                .skip(3)
                .filter(segment -> Handle.isValid(segment.replaceFirst("^@", "")))
                .forEach(segment -> handles.put(segment, new Handle(segment.replaceFirst("^@", ""))));
        return new Argument(Set.copyOf(handles.values()), owners -> {
            String[] segments = plain.split("/", -1);
            for (int i = 3; i < segments.length; i++) {
                Did owner = handles.containsKey(segments[i]) ? owners.get(handles.get(segments[i])) : null;
                segments[i] = owner == null ? segments[i] : owner.value();
            }
            return Stream.of(url, plain, String.join("/", segments))
                    .distinct()
                    .<Value>map(Value.Text::new)
                    .toList();
        });
    }

    private static String atMost(int characters, String typed) {
        if (typed.codePointCount(0, typed.length()) > characters) {
            throw new IllegalArgumentException("it may have " + characters + " characters");
        }
        return typed;
    }

    private static boolean parseBoolean(String typed) {
        if (!typed.strip().matches("(?i)true|false")) {
            throw new IllegalArgumentException(Quoting.quote(typed) + " is neither true nor false");
        }
        return Boolean.parseBoolean(typed.strip());
    }

    private static Argument datetime(String text, String missingPart, String expected) {
        if (!Datetimes.isValid(text + missingPart)) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not " + expected);
        }
        return of(new Value.Text(text));
    }
}
