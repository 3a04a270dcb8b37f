package dev.weir.lexicons.writes;

import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.tables.Table;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * A table that viewers may write.
 *
 * @param segment its part of a procedure's NSID
 */
public record Writable(Table table, String segment, Set<Action> actions) {
    public Writable {
        actions = Collections.unmodifiableSet(EnumSet.copyOf(actions));
    }

    /** That part of an NSID is a piece of a domain name, so it has no capitals and no {@code _}. */
    public static String segmentOf(String table) {
        return table.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("-+$", "");
    }

    /** The last name of the procedure that does this. */
    public static String verbOf(Action action) {
        return action == Action.UPDATE ? "put" : action.toString();
    }

    /** What follows the namespace in the NSID of that procedure. */
    public String procedure(Action action) {
        return segment + '.' + verbOf(action);
    }

    public boolean allows(Action action) {
        return actions.contains(action);
    }

    /** The one key that its lexicon allows, as a profile's {@code self}. */
    public Optional<RecordKey> fixedKey() {
        return Optional.of(table.type().key())
                .filter(key -> key.startsWith("literal:"))
                .map(key -> key.substring("literal:".length()))
                .filter(RecordKey::isValid)
                .map(RecordKey::new);
    }

    /** The reference PDS lets nobody put a record who may not also create one, whichever the put would do. */
    public Scope.Repo scopeFor(Action action) {
        return new Scope.Repo(
                List.of(table.collection().value()),
                action == Action.UPDATE ? Set.of(Action.CREATE, action) : Set.of(action));
    }
}
