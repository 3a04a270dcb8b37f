package dev.weir.cli.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Program;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "cannot reach postgresql://ana:sesame@db:5432/app",
                "\"postgresql://ana:open sesame@db\" is not HOST:PORT",
                "\"postgresql://ana:p@ss/sesame@db\" belongs to no option",
                "\"jdbc:postgresql://ana:sesameeeee...\" is not a URL",
                "jdbc:postgresql://db/app?user=ana&password=sesame&ssl=true",
                "PlainLoginModule required username=\"ana\" password=\"open sesame\";",
                "Answering \"/oauth/callback?state=1&code=sesame\" failed",
                "Authorization: Bearer 1sesame.sesame",
                "the token eyJhbGci.sesame.sesame has expired"
            })
    void secretsAreHiddenByTheirForm(String text) {
        assertThat(Secrets.hide(text)).contains("***").doesNotContain("sesame");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "expected postgresql://USER:PASSWORD@HOST:PORT/DATABASE",
                "\"at://did:plc:ana/a.b.c/d\" is not by @ana.test",
                "\"http://127.0.0.1:8080/@ana\" answered 404",
                "http://[::1]:8081 needs HTTP Basic authentication"
            })
    void otherTextIsLeftAlone(String text) {
        assertThat(Secrets.hide(text)).isEqualTo(text);
    }

    /** In a process of its own, since libraries write to its standard error directly. */
    @Test
    void aStartThatFailsSaysWhyInJsonAndWithoutPasswords(@TempDir Path folder) throws IOException {
        Program weir = Program.weir(
                folder,
                "64m",
                "run",
                "--log-format",
                "json",
                "--log-level",
                "debug",
                "--outbound",
                "loopback",
                "--relay",
                "ws://ana:open sesame@127.0.0.1",
                "--plc",
                "http://ana:sesame@127.0.0.1",
                "--postgres",
                "jdbc:postgresql://127.0.0.1/a/b?password=sesame",
                "--postgres-replica",
                "postgresql://ana:sesame/sesame@127.0.0.1/app",
                "--kafka",
                "postgresql://ana:sesame@127.0.0.1/app",
                "--admin-password",
                "open",
                "sesame");
        assertThat(weir.awaitExit()).isEqualTo(2);
        assertThat(weir.output()).doesNotContain("sesame").hasLineCount(1);
        assertThat(Json.parse(weir.output()).get("message").asText())
                .contains(
                        "--relay:", "--plc:", "--postgres:", "--postgres-replica:", "--kafka:", "belongs to no option");
    }
}
