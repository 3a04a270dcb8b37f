package dev.weir.atproto.http;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads how long a host wants to be left alone. */
final class RateLimits {
    private static final Duration LONGEST = Duration.ofHours(1);

    /** A reset above this is a Unix time, as atproto hosts send it. One below is a delay, as the IETF's draft has it. */
    private static final long EARLIEST_TIME = 1_000_000_000;

    private RateLimits() {}

    /** Zero if it names no time, or has calls to spare. */
    static Duration waitAsked(int status, Function<String, @Nullable String> headers, Instant now) {
        Duration wait = parse(headers.apply("Retry-After"), now);
        if (status == 429 || "0".equals(headers.apply("RateLimit-Remaining"))) {
            wait = Collections.max(List.of(wait, parse(headers.apply("RateLimit-Reset"), now)));
        }
        return wait.isNegative() ? Duration.ZERO : Collections.min(List.of(wait, LONGEST));
    }

    private static Duration parse(@Nullable String header, Instant now) {
        if (header == null) {
            return Duration.ZERO;
        } else if (header.matches("\\d{1,15}")) {
            long seconds = Long.parseLong(header);
            return seconds > EARLIEST_TIME
                    ? Duration.between(now, Instant.ofEpochSecond(seconds))
                    : Duration.ofSeconds(seconds);
        }
        try {
            return Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }
}
