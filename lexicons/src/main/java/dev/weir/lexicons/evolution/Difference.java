package dev.weir.lexicons.evolution;

/**
 * One change to a lexicon.
 *
 * @param where the definition, and the path in its data: {@code main.items[].title}
 */
public record Difference(String where, String what, Effect effect) {
    /** What a change does to those who have the earlier version. All but the first need a new NSID. */
    public enum Effect {
        COMPATIBLE(""),
        TIGHTER(", so data that was valid may now fail"),
        LOOSER(", so readers of the earlier version may refuse new data"),
        DIFFERENT("");

        private final String consequence;

        Effect(String consequence) {
            this.consequence = consequence;
        }
    }

    public boolean breaks() {
        return effect != Effect.COMPATIBLE;
    }

    @Override
    public String toString() {
        return (breaks() ? "BREAKING    " : "compatible  ") + where + ": " + what + effect.consequence;
    }
}
