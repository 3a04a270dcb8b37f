package dev.weir.cli.settings;

import static java.util.stream.Collectors.toSet;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.storage.postgres.PostgresAddress;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What this process does.
 *
 * @param replica where the API reads; null for the primary server
 */
public record Roles(Set<Role> chosen, @Nullable PostgresAddress replica) {
    public static final Roles ALL = new Roles(Set.of(Role.values()), null);

    private static final Option<List<Role>> ONLY = new Option<>(
            "--only",
            Option.Kind.REPEATABLE,
            "ROLES",
            text -> Stream.of(text.split(",", -1))
                    .map(String::strip)
                    .map(Parsers.oneOf(Role.class))
                    .toList(),
            "Any of ingest, indexer and api, with commas between. Needs --kafka and --postgres. Default: all three.");
    private static final Option<PostgresAddress> REPLICA = Option.single(
            "--postgres-replica",
            "URL",
            PostgresAddress::parse,
            "A read-only copy of --postgres, from which the API answers. Default: none.");

    public static final List<Option<?>> OPTIONS = List.of(ONLY, REPLICA);

    /** A part that can run by itself. */
    public enum Role {
        INGEST,
        INDEXER,
        API
    }

    public static Roles read(Given given) {
        Set<Role> chosen = given.all(ONLY).stream().flatMap(List::stream).collect(toSet());
        if (given.has(ONLY) && !(given.has(StorageSettings.KAFKA) && given.has(StorageSettings.POSTGRES))) {
            given.reject(
                    ONLY, "it needs --kafka and --postgres, because no other process can reach the embedded servers");
        }
        if (given.has(REPLICA) && !given.has(StorageSettings.POSTGRES)) {
            given.reject(REPLICA, "it needs --postgres, the server that it is a copy of");
        }
        return new Roles(chosen.isEmpty() ? ALL.chosen : chosen, StorageSettings.server(given, REPLICA));
    }

    public boolean has(Role role) {
        return chosen.contains(role);
    }

    public boolean areAll() {
        return chosen.equals(ALL.chosen);
    }

    public List<String> labels() {
        return chosen.stream()
                .sorted()
                .map(role -> role.name().toLowerCase(Locale.ROOT))
                .toList();
    }
}
