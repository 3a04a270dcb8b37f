package dev.weir.oauth.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReturnAddressTest {
    private static final Origins ORIGINS = new Origins(
            () -> new Service(URI.create("https://api.example.com"), new Did("did:web:api.example.com")),
            List.of(URI.create("https://app.example.com")));

    @ParameterizedTest
    @CsvSource({
        "/, /",
        "' /a b?c=d|e#f ', /a%20b?c=d|e#f",
        "/\u00e9, /%C3%A9",
        "https://api.example.com/x, https://api.example.com/x",
        "HTTPS://App.Example.com:443?x, https://app.example.com?x"
    })
    void aPathOrAPageOfAnAllowedOriginIsTaken(String typed, String address) {
        assertThat(ReturnAddress.parse(typed, ORIGINS).value()).isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "//other.example",
                "/\\other.example",
                "/\t/other.example",
                "\\\\other.example",
                "other.example",
                "javascript:alert(1)",
                "https:other.example",
                "https://other.example",
                "http://app.example.com",
                "https://app.example.com:8443",
                "https://app.example.com.other.example",
                "https://app.example.com@other.example",
                "https://app.example.com\\@other.example",
                "https://app.example.com:x",
                "https://[",
                "/a\r\nSet-Cookie: b=c"
            })
    void anythingThatCouldLeadElsewhereIsRefused(String typed) {
        assertThatIllegalArgumentException().isThrownBy(() -> ReturnAddress.parse(typed, ORIGINS));
    }
}
