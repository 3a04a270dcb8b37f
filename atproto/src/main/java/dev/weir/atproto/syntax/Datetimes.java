package dev.weir.atproto.syntax;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The protocol's datetime format. The JDK's parsers are no help: they refuse long fractions, and accept missing
 * seconds, lower case and {@code -00:00}. Spec: https://atproto.com/specs/lexicon#datetime
 */
public final class Datetimes {
    /** A 0 stands for any digit. */
    private static final String UP_TO_SECONDS = "0000-00-00T00:00:00";

    private static final String OFFSET = "00:00";
    private static final int MICRO_DIGITS = 6;
    private static final Instant EARLIEST = Instant.parse("0000-01-01T00:00:00Z");
    private static final DateTimeFormatter MILLISECONDS = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Datetimes() {}

    /** The instant that the text names, cut to microseconds, or empty if it is not a datetime. */
    public static Optional<Instant> tryParse(String text) {
        if (!fits(text, 0, UP_TO_SECONDS)) {
            return Optional.empty();
        }
        int zone = UP_TO_SECONDS.length();
        int micros = 0;
        if (fits(text, zone, ".0")) {
            int fraction = ++zone;
            while (fits(text, zone, "0")) {
                zone++;
            }
            for (int at = fraction; at < fraction + MICRO_DIGITS; at++) {
                micros = micros * 10 + (at < zone ? text.charAt(at) - '0' : 0);
            }
        }
        OptionalInt offsetSeconds = offsetAt(text, zone);
        if (offsetSeconds.isEmpty()) {
            return Optional.empty();
        }
        try {
            Instant instant = LocalDateTime.of(
                            100 * pairAt(text, 0) + pairAt(text, 2),
                            pairAt(text, 5),
                            pairAt(text, 8),
                            pairAt(text, 11),
                            pairAt(text, 14),
                            pairAt(text, 17),
                            micros * 1000)
                    .toInstant(ZoneOffset.UTC)
                    .minusSeconds(offsetSeconds.getAsInt());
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

    /** Empty unless the text ends with a zone that starts at {@code zone}. */
    private static OptionalInt offsetAt(String text, int zone) {
        if (text.length() == zone + 1 && text.charAt(zone) == 'Z') {
            return OptionalInt.of(0);
        } else if (text.length() != zone + 1 + OFFSET.length() || !fits(text, zone + 1, OFFSET)) {
            return OptionalInt.empty();
        }
        int hours = pairAt(text, zone + 1);
        int minutes = pairAt(text, zone + 4);
        int seconds = 60 * (60 * hours + minutes);
        char sign = text.charAt(zone);
        return hours <= 23 && minutes <= 59 && (sign == '+' || (sign == '-' && seconds > 0))
                ? OptionalInt.of(sign == '+' ? seconds : -seconds)
                : OptionalInt.empty();
    }

    private static boolean fits(String text, int from, String shape) {
        if (text.length() < from + shape.length()) {
            return false;
        }
        for (int i = 0; i < shape.length(); i++) {
            char c = text.charAt(from + i);
            if (shape.charAt(i) == '0' ? !Ascii.isDigit(c) : c != shape.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static int pairAt(String text, int at) {
        return 10 * (text.charAt(at) - '0') + text.charAt(at + 1) - '0';
    }
}
