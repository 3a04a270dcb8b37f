package dev.weir.cli.stratos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.syntax.Did;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Syntax;
import dev.weir.cli.settings.StratosSettings;
import dev.weir.stratos.service.Access;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StratosSettingsTest {
    private static final Did ONE = new Did("did:web:localhost%3A3100");
    private static final Did TWO = new Did("did:web:two.example.com");

    private static List<Access> read(Object... words) {
        RunCommand run = new RunCommand();
        Given given = new Syntax(List.of(run))
                .parse(run, Stream.of(words).map(Object::toString).toList(), Map.of());
        StratosSettings settings = StratosSettings.read(given);
        given.check();
        return settings.services();
    }

    @Test
    void aServiceIsTakenAsAStubOrARecordKeyNamesIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("secret"), "\uFEFFc2VjcmV0==\r\n");

        assertThat(read(
                        "--stratos",
                        ONE + "#atproto_pns",
                        "--stratos",
                        "did:web:localhost:3100",
                        "--stratos-secret-file",
                        file,
                        "--stratos-auth",
                        "sync-token"))
                .containsExactly(new Access(ONE, "c2VjcmV0==", Access.Carrier.SYNC_TOKEN));
    }

    @Test
    void withSeveralServicesASecretMustNameItsOwn() {
        assertThat(read("--stratos", ONE, "--stratos", TWO, "--stratos-secret", TWO + "=hush"))
                .containsExactly(new Access(ONE, null, null), new Access(TWO, "hush", null));
        assertThatThrownBy(() -> read("--stratos", ONE, "--stratos", TWO, "--stratos-secret", "hush"))
                .hasMessageContaining("write DID= in front")
                .hasMessageNotContaining("hush");
    }
}
