package dev.weir.queryapi.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.http.AddressRange;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProxiesTest {
    private final Proxies proxies = new Proxies(Stream.of("10.1.2.3/15", "fd00::/8", "127.0.0.1")
            .map(AddressRange::parse)
            .toList());

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            203.0.113.1 | 198.51.100.1                          | 203.0.113.1
            10.2.0.1    | 198.51.100.1                          | 10.2.0.1
            10.0.0.1    | ''                                    | 10.0.0.1
            10.0.0.1    | 198.51.100.9, 198.51.100.1            | 198.51.100.1
            fd00::1     | 198.51.100.9,198.51.100.1 , 10.1.0.1  | 198.51.100.1
            10.0.0.1    | 10.1.0.2, 10.1.0.1                    | 10.1.0.2
            127.0.0.1   | 198.51.100.1:4711                     | 198.51.100.1
            127.0.0.1   | ::ffff:198.51.100.1                   | 198.51.100.1
            127.0.0.1   | [2001:DB8:0:1:2:3:4:5]:443            | 2001:db8:0:1::
            127.0.0.1   | 198.51.100.1, unknown                 | 127.0.0.1
            127.0.0.1   | localhost, 10.0.0.1                   | 10.0.0.1
            127.0.0.1   | ,                                     | 127.0.0.1
            """)
    void theClientIsTheFirstAddressFromTheRightThatIsNoTrustedProxy(String peer, String header, String client) {
        assertThat(proxies.clientOf(AddressRange.parse(peer).base(), header))
                .isEqualTo(AddressRange.parse(client).base());
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "10.0.0.0/33", "10.0.0/8", "10.0.0.0/", "::/129"})
    void aRangeIsNeverGuessed(String text) {
        assertThatThrownBy(() -> AddressRange.parse(text)).hasMessageContaining("such as 10.0.0.0/8");
    }
}
