package dev.weir.stratos.fetch;

import java.time.Duration;

/**
 * How long a service is waited for, and left alone.
 *
 * @param longestWait between two attempts to connect, while the members are few
 * @param rollCallPause nothing marks the end of a roll call, so it is taken to be over when no name has come for this long
 * @param recheckPause between two batches of records that are asked for again
 */
public record Pace(Duration longestWait, Duration rollCallPause, Duration recheckPause) {
    public static final Pace USUAL = new Pace(Duration.ofSeconds(2), Duration.ofSeconds(2), Duration.ofSeconds(10));
}
