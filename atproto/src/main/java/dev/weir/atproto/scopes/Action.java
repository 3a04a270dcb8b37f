package dev.weir.atproto.scopes;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** What can be done to a record. */
public enum Action {
    CREATE,
    UPDATE,
    DELETE;

    public static final Set<Action> ALL = Collections.unmodifiableSet(EnumSet.allOf(Action.class));

    public static Optional<Action> named(String name) {
        return ALL.stream().filter(action -> action.toString().equals(name)).findFirst();
    }

    /** As a scope spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
