package dev.weir.lexicons.schema;

import dev.weir.atproto.data.Violation;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The constraints that do not hold for one value, and for the values within it. Immutable. */
public final class Relaxations {
    /** The step from an array to its items. */
    public static final String ITEMS = "[]";

    /** The place of the constraint on a record's key. */
    public static final String RECORD_KEY = "_rkey";

    public static final Relaxations NONE = everywhere(Set.of());

    private final Set<Constraint> here;
    private final Map<String, Relaxations> below;

    /** What holds for a step that no path names. */
    private final Relaxations elsewhere;

    private Relaxations(Set<Constraint> here, Map<String, Relaxations> below, @Nullable Relaxations elsewhere) {
        this.here = here;
        this.below = below;
        this.elsewhere = elsewhere == null ? this : elsewhere;
    }

    public static Relaxations everywhere(Set<Constraint> constraints) {
        return new Relaxations(union(constraints, Set.of()), Map.of(), null);
    }

    /** These, and the constraints at the end of a path of property names and {@link #ITEMS}. */
    public Relaxations and(List<String> path, Set<Constraint> constraints) {
        if (path.isEmpty()) {
            return new Relaxations(union(here, constraints), below, elsewhere);
        }
        Map<String, Relaxations> steps = new HashMap<>(below);
        steps.put(path.get(0), at(path.get(0)).and(path.subList(1, path.size()), constraints));
        return new Relaxations(here, steps, elsewhere);
    }

    private static Set<Constraint> union(Set<Constraint> some, Set<Constraint> others) {
        Set<Constraint> all = EnumSet.noneOf(Constraint.class);
        all.addAll(some);
        all.addAll(others);
        if (all.contains(Constraint.ENUM)) {
            all.add(Constraint.CONST); // an enum may have one value
        }
        if (all.contains(Constraint.TYPE)) {
            all.add(Constraint.NULLABLE);
        }
        return all;
    }

    public boolean isEmpty() {
        return here.isEmpty() && below.values().stream().allMatch(Relaxations::isEmpty);
    }

    /** Whether one of these is lifted for this value, or for any within it. */
    public boolean liftsAnywhere(Set<Constraint> constraints) {
        return constraints.stream().anyMatch(this::lifts)
                || below.values().stream().anyMatch(step -> step.liftsAnywhere(constraints));
    }

    Relaxations at(String step) {
        return below.getOrDefault(step, elsewhere);
    }

    boolean lifts(Constraint constraint) {
        return here.contains(constraint);
    }

    /** The violation of a constraint that this value breaks, or null if it may. */
    @Nullable
    Violation broken(Constraint constraint, String problem) {
        return lifts(constraint) ? null : constraint.broken(problem);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Relaxations && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** The same in whatever order the constraints were named. It is part of an app's fingerprint. */
    @Override
    public String toString() {
        return here + "" + new TreeMap<>(below) + elsewhere.here;
    }
}
