package dev.weir.atproto.syntax;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The protocol's datetime format. The JDK's parsers are no help: they refuse long fractions, and accept missing
 * seconds, lower case and {@code -00:00}. Spec: https://atproto.com/specs/lexicon#datetime
 */
public final class Datetimes {
    private static final Pattern SYNTAX = Pattern.compile(
            "(\\d{4})-(\\d\\d)-(\\d\\d)T(\\d\\d):(\\d\\d):(\\d\\d)(?:\\.(\\d++))?(?:Z|([+-])(\\d\\d):(\\d\\d))");
    private static final Instant EARLIEST = Instant.parse("0000-01-01T00:00:00Z");
    private static final DateTimeFormatter MILLISECONDS = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Datetimes() {}

    /** The instant that the text names, cut to microseconds, or empty if it is not a datetime. */
    public static Optional<Instant> tryParse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches() || text.endsWith("-00:00")) {
            return Optional.empty();
        }
        int offsetSeconds = 0;
        if (parts.start(8) >= 0) {
            int hours = number(text, parts, 9);
            int minutes = number(text, parts, 10);
            if (hours > 23 || minutes > 59) {
                return Optional.empty();
            }
            offsetSeconds = (text.charAt(parts.start(8)) == '-' ? -60 : 60) * (hours * 60 + minutes);
        }
        int micros = 0;
        for (int digit = 0; digit < 6; digit++) {
            int at = parts.start(7) + digit;
            micros = micros * 10 + (parts.start(7) >= 0 && at < parts.end(7) ? text.charAt(at) - '0' : 0);
        }
        try {
            Instant instant = LocalDateTime.of(
                            number(text, parts, 1),
                            number(text, parts, 2),
                            number(text, parts, 3),
                            number(text, parts, 4),
                            number(text, parts, 5),
                            number(text, parts, 6),
                            micros * 1000)
                    .toInstant(ZoneOffset.UTC)
                    .minusSeconds(offsetSeconds);
            return instant.isBefore(EARLIEST) ? Optional.empty() : Optional.of(instant);
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    public static boolean isValid(String text) {
        return tryParse(text).isPresent();
    }

    /** The spelling that the protocol prefers: UTC, with milliseconds. */
    public static String format(Instant instant) {
        return MILLISECONDS.format(instant);
    }

    /** Microseconds since 1970. Unlike {@code ChronoUnit.between}, this covers the years 0 to 9999. */
    public static long toMicros(Instant instant) {
        return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000;
    }

    public static Instant ofMicros(long micros) {
        return Instant.ofEpochSecond(Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
    }

    private static int number(String text, Matcher parts, int group) {
        return Integer.parseInt(text, parts.start(group), parts.end(group), 10);
    }
}
