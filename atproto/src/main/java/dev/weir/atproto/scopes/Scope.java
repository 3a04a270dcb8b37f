package dev.weir.atproto.scopes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One OAuth scope. Its {@code toString} is the shortest way to write it. */
public sealed interface Scope {
    /** Stands for every collection, method or audience. */
    String ANY = "*";

    /** Empty for a scope that is malformed, or of a kind that is not known here. */
    static Optional<Scope> tryParse(String text) {
        return ScopeParser.parse(text);
    }

    /** The scopes that have no parameters. */
    enum Fixed implements Scope {
        /** Always asked for. Alone, it only says who the account is. */
        ATPROTO("atproto"),
        /** Any record, any upload, and any call but chat. */
        GENERIC("transition:generic"),
        EMAIL("transition:email"),
        CHAT("transition:chat.bsky");

        private final String text;

        Fixed(String text) {
            this.text = text;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** To write records, in collections that are NSIDs or {@link #ANY}. */
    record Repo(List<String> collections, Set<Action> actions) implements Scope {
        public Repo {
            collections = List.copyOf(new TreeSet<>(collections));
            actions = Collections.unmodifiableSet(EnumSet.copyOf(actions));
        }

        public static Repo of(Nsid collection, Action action) {
            return new Repo(List.of(collection.value()), Set.of(action));
        }

        @Override
        public String toString() {
            return ScopeText.write(
                    "repo", "collection", collections, "action", actions.equals(Action.ALL) ? Set.of() : actions);
        }
    }

    /**
     * To call methods, which are NSIDs or {@link #ANY}, in the account's name.
     *
     * @param audience {@code DID#SERVICE}, or {@link #ANY}
     */
    record Rpc(List<String> methods, String audience) implements Scope {
        public Rpc {
            methods = List.copyOf(new TreeSet<>(methods));
        }

        @Override
        public String toString() {
            return ScopeText.write("rpc", "lxm", methods, "aud", List.of(audience));
        }
    }

    /** To upload files that fit one of the patterns. */
    record Blob(List<String> accept) implements Scope {
        public Blob {
            accept = MediaTypes.reduce(accept);
        }

        @Override
        public String toString() {
            return ScopeText.write("blob", "accept", accept, "", List.of());
        }
    }

    /** To read the account's {@code email} or {@code repo}, or to manage it too. */
    record Account(String attribute, boolean manages) implements Scope {
        @Override
        public String toString() {
            return ScopeText.write(
                    "account", "attr", List.of(attribute), "action", manages ? List.of("manage") : List.of());
        }
    }

    /** To change the account's {@code handle}, or with {@link #ANY} its whole DID document. */
    record Identity(String attribute) implements Scope {
        @Override
        public String toString() {
            return ScopeText.write("identity", "attr", List.of(attribute), "", List.of());
        }
    }

    /**
     * All that a published permission set lists. The authorization server grants it as single scopes.
     *
     * @param audience for the set's methods that inherit theirs
     */
    record Include(Nsid set, @Nullable String audience) implements Scope {
        /** The single scopes, given the {@code permissions} of the set's lexicon. A void entry gives none. */
        public List<Scope> expand(List<MapValue> permissions) {
            return permissions.stream()
                    .flatMap(permission -> SetEntries.read(this, permission).stream())
                    .toList();
        }

        @Override
        public String toString() {
            return ScopeText.write(
                    "include", "nsid", List.of(set.value()), "aud", audience == null ? List.of() : List.of(audience));
        }
    }
}
