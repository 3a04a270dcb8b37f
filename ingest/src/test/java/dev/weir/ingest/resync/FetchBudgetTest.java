package dev.weir.ingest.resync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class FetchBudgetTest {
    @Test
    void anAccountThatKeepsBreakingIsFetchedOnceAMinute() {
        FetchBudget budget = new FetchBudget();
        Did did = new Did("did:plc:ana");
        int fetches = 0;
        for (Instant now = Instant.EPOCH; now.getEpochSecond() < 3600; now = now.plusSeconds(1)) {
            if (budget.waitFor(did, now).isZero()) {
                budget.spend(did, now);
                fetches++;
            }
        }
        assertThat(fetches).isEqualTo(20 + 60);
        assertThat(budget.waitFor(new Did("did:plc:other"), Instant.EPOCH)).isZero();
    }
}
