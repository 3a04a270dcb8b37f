package dev.weir.lexicons.schema;

/** The bounds of a number or a length, both included. */
public record Range(long min, long max) {
    static final Range ANY = new Range(Long.MIN_VALUE, Long.MAX_VALUE);

    boolean contains(long number) {
        return number >= min && number <= max;
    }

    /** The bound that {@code number} breaks, in words. */
    String boundBrokenBy(long number) {
        return number < min ? "at least " + min : "at most " + max;
    }
}
