package dev.weir.queryapi.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.queryapi.clients.Proxies;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeatsTest {
    @Test
    void oneClientCannotTakeAllAndASeatThatIsGivenBackIsFree() throws UnknownHostException {
        InetAddress greedy = InetAddress.getByAddress(new byte[] {10, 0, 0, 1});
        InetAddress other = InetAddress.getByAddress(new byte[] {10, 0, 0, 2});
        MeterRegistry registry = new SimpleMeterRegistry();
        Seats seats = new Seats(new SubscriptionLimits(3, 2), new Proxies(List.of()), registry);

        Runnable giveBack = seats.take(greedy);
        seats.take(greedy);
        assertThatThrownBy(() -> seats.take(greedy))
                .hasMessage("A client may have 2 subscriptions at once. Close one first.");
        seats.take(other);
        assertThatThrownBy(() -> seats.take(null))
                .hasMessage("The server has 3 subscriptions, which is its limit. Try again.");
        giveBack.run();
        seats.take(greedy);

        assertThat(registry.get("weir.subscriptions.open").gauge().value()).isEqualTo(3);
        assertThat(registry.get("weir.limit.refusals").counter().count()).isEqualTo(2);
    }
}
