package dev.weir.sandbox.samples;

/** A lexicon asks for what cannot be had, such as an object that must hold itself, or for more than a sample may hold. */
public final class NoSampleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoSampleException(String message) {
        super(message);
    }
}
