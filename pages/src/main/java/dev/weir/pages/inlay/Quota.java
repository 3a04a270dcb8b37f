package dev.weir.pages.inlay;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Visit;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/** What drawing one record may cost, over all the components that are tried. Each method throws a {@link Failure} past its limit. */
final class Quota {
    static final int MAX_DEPTH = 30;

    private static final int MAX_NESTING = 200;
    private static final int MAX_STEPS = 50_000;
    private static final int MAX_ELEMENTS = 2000;
    private static final int MAX_CHARACTERS = 500_000;
    private static final int MAX_LOOK_UPS = 60;
    private static final int MAX_CALLS = 12;

    private final Visit visit;
    private final Set<AtUri> lookedUp = new HashSet<>();
    private int nesting;
    private int steps;
    private int elements;
    private long characters;
    private int calls;

    Quota(Visit visit) {
        this.visit = visit;
    }

    /** Every recursion goes through here, which bounds both the stack and the work. */
    <T> T inside(Supplier<T> work) {
        try {
            require(++nesting <= MAX_NESTING, "it is nested more than {} deep", MAX_NESTING);
            require(++steps <= MAX_STEPS, "it has more than {} values", MAX_STEPS);
            return work.get();
        } finally {
            nesting--;
        }
    }

    void element() {
        require(++elements <= MAX_ELEMENTS, "it has more than {} elements", MAX_ELEMENTS);
        if (visit.timeLeft().isZero()) {
            throw new Failure(Reason.LIMIT, "it takes too long");
        }
    }

    void depth(int depth) {
        require(depth <= MAX_DEPTH, "its components are more than {} deep", MAX_DEPTH);
    }

    String text(String text) {
        characters += text.length();
        require(characters <= MAX_CHARACTERS, "it has more than {} characters", MAX_CHARACTERS);
        return text;
    }

    void lookUp(AtUri uri) {
        lookedUp.add(uri);
        require(lookedUp.size() <= MAX_LOOK_UPS, "it needs more than {} records", MAX_LOOK_UPS);
    }

    void call() {
        require(++calls <= MAX_CALLS, "it needs more than {} calls to services", MAX_CALLS);
    }

    private static void require(boolean holds, String clause, int limit) {
        if (!holds) {
            throw new Failure(Reason.LIMIT, clause.replace("{}", String.format(Locale.ENGLISH, "%,d", limit)));
        }
    }
}
