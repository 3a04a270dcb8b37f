package dev.weir.lexicons.queries;

import dev.weir.atproto.syntax.Quoting;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How far back {@code within} looks. */
public enum Period {
    DAY(Duration.ofDays(1)),
    WEEK(Duration.ofDays(7)),
    MONTH(Duration.ofDays(30)),
    ALL(Duration.ZERO);

    @SuppressWarnings("ImmutableEnumChecker")
    private final Duration length;

    Period(Duration length) {
        this.length = length;
    }

    public static List<String> labels() {
        return Arrays.stream(values()).map(Period::label).toList();
    }

    /** Reads a name as people type it. */
    public static Period parse(String text) {
        return Arrays.stream(values())
                .filter(period -> period.label().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        Quoting.quote(text) + " is not one of " + String.join(", ", labels())));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Empty for all time. */
    public Optional<Instant> start(Instant now) {
        return this == ALL ? Optional.empty() : Optional.of(now.minus(length));
    }
}
