package dev.weir.ingest.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackedAccountsTest {
    @Test
    void itKeepsEveryAccountAsItGrows() {
        TrackedAccounts tracked = new TrackedAccounts();
        assertThat(IntStream.range(0, 20_000).filter(n -> tracked.add("did:plc:" + 2 * n)))
                .hasSize(20_000);
        assertThat(IntStream.range(0, 40_000).filter(n -> tracked.contains("did:plc:" + n) != (n % 2 == 0)))
                .isEmpty();
        assertThat(tracked.add("did:plc:0")).isFalse();
    }
}
