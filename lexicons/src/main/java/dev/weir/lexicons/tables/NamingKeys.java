package dev.weir.lexicons.tables;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of a table that hold a DID or an AT-URI. The journal says which of those a changed row had in them. */
public final class NamingKeys {
    private NamingKeys() {}

    public static Set<Key> of(Table table) {
        return Stream.of(
                        Stream.<Key>of(Key.Builtin.URI, Key.Builtin.AUTHOR),
                        table.keys().stream(),
                        table.feeds().stream().map(Feed::by))
                .flatMap(keys -> keys)
                .filter(NamingKeys::names)
                .collect(Collectors.toSet());
    }

    public static boolean names(@Nullable Key key) {
        return key != null && (key.type() == KeyType.DID || key.type() == KeyType.AT_URI);
    }
}
