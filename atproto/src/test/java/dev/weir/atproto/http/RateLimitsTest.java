package dev.weir.atproto.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateLimitsTest {
    private static final Instant NOW = Instant.ofEpochSecond(1_800_000_000);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            429 |                               | 1800000040 |   | 40
            429 |                               | 40         |   | 40
            429 | 7                             |            |   | 7
            429 | Fri, 15 Jan 2027 08:00:09 GMT |            |   | 9
            429 | soon                          | -1         |   | 0
            429 |                               | 1799999999 |   | 0
            429 | 999999                        |            |   | 3600
            200 |                               | 1800000040 | 0 | 40
            200 |                               | 1800000040 | 5 | 0
            """)
    void eachWayOfAskingForAPauseIsUnderstood(
            int status, String retryAfter, String reset, String remaining, long seconds) {
        Function<String, String> headers =
                name -> name.equals("Retry-After") ? retryAfter : name.endsWith("Reset") ? reset : remaining;
        assertThat(RateLimits.waitAsked(status, headers, NOW)).hasSeconds(seconds);
    }
}
