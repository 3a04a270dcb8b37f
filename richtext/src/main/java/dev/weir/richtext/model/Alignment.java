package dev.weir.richtext.model;

import java.util.Optional;
import java.util.stream.Stream;

/** Where lines sit between the margins. */
public enum Alignment {
    LEFT,
    CENTER,
    RIGHT,
    JUSTIFY;

    /** By its name, in any case. */
    public static Optional<Alignment> named(String name) {
        return Stream.of(values())
                .filter(value -> value.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
