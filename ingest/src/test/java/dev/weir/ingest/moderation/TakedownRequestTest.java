package dev.weir.ingest.moderation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.storage.entries.Takedown;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TakedownRequestTest {
    @ParameterizedTest
    @CsvSource({
        "' HTTPS://PDS.Example.com./ ', pds.example.com",
        "wss://pds.example.com:443, pds.example.com",
        "pds.example.com:8443, pds.example.com:8443",
        "localhost:2583/, localhost:2583",
        "192.0.2.7, 192.0.2.7",
        "'[2001:db8::1]:81', '[2001:db8::1]:81'"
    })
    void everySpellingOfAHostIsTheSameTarget(String typed, String name) {
        Takedown.Target target = targetOf(typed);
        assertThat(target.name()).isEqualTo(name);
        assertThat(targetOf(target.typed())).isEqualTo(target);
    }

    private static Takedown.Target targetOf(String typed) {
        return Takedown.Target.ofPds(
                TakedownRequest.pdsOf(TakedownRequest.subject(typed)).orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "' @Ana.Test', at://ana.test",
        "did:web:2583, at://did:web:2583",
        "at://ana.test/a.b.c/d/, at://ana.test/a.b.c/d"
    })
    void anAccountOrARecordIsNoHost(String typed, String read) {
        assertThat(TakedownRequest.subject(typed)).isEqualTo(read);
        assertThat(TakedownRequest.pdsOf(read)).isEmpty();
    }
}
