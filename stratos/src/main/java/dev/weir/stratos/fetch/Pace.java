package dev.weir.stratos.fetch;

import java.time.Duration;

/**
 * How long the streams of a service are waited for.
 *
 * @param longestWait between two attempts to connect, while the members are few
 * @param rollCallPause nothing marks the end of a roll call, so it is taken to be over when no name has come for this long
 */
public record Pace(Duration longestWait, Duration rollCallPause) {
    public static final Pace USUAL = new Pace(Duration.ofSeconds(2), Duration.ofSeconds(2));
}
