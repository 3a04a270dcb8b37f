package dev.weir.cli.options;

import java.util.Locale;
import java.util.function.Function;

/**
 * A setting that can be given as {@code --some-name} or as {@code WEIR_SOME_NAME}.
 *
 * @param label stands for the value in the help
 * @param parser throws an {@link IllegalArgumentException} that says what is wrong with a value
 */
public record Option<T>(String name, Kind kind, String label, Function<String, T> parser, String description) {
    static final String VARIABLE_PREFIX = "WEIR_";

    /** How many values it takes. */
    public enum Kind {
        /** None, or true or false. */
        FLAG,
        /** One. Of several, the last counts. */
        SINGLE,
        /** Any number. In a variable, commas stand between them. */
        REPEATABLE
    }

    public static <T> Option<T> single(String name, String label, Function<String, T> parser, String description) {
        return new Option<>(name, Kind.SINGLE, label, parser, description);
    }

    public static Option<Boolean> flag(String name, String description) {
        return new Option<>(name, Kind.FLAG, "BOOLEAN", Parsers::truth, description);
    }

    public String variable() {
        return VARIABLE_PREFIX + name.substring(2).toUpperCase(Locale.ROOT).replace('-', '_');
    }
}
