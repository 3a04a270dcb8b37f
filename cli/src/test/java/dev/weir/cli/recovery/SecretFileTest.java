package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.storage.keys.Keyring;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretFileTest {
    @TempDir
    Path folder;

    private Path keygen() {
        Path file = folder.resolve("my keys");
        Outcome.of("keygen", file).succeeded();
        return file;
    }

    private Outcome runWith(Path file) {
        return Outcome.of(
                Foreground.run(folder.resolve("data"), URI.create("http://127.0.0.1:1"), "--secret-file", file)
                        .toArray());
    }

    @Test
    void aNewFileIsItsOwnersAloneAndIsNeverReplaced() throws IOException {
        Path file = keygen();
        String text = Files.readString(file);

        assertThat(text).matches("weir secrets 1\n\\p{XDigit}{8} \\p{XDigit}{64}\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(Outcome.of("keygen", file).failed()).contains("never replaces");
        assertThat(file).hasContent(text);
        assertThat(folder.toFile().list()).hasSize(1);
    }

    @Test
    void itHoldsSeveralKeysHoweverAnEditorSavedThem() {
        Keyring both = new Keyring(List.of(
                Keyring.generate().keys().get(0), Keyring.generate().keys().get(0)));
        String saved = "\ufeff" + both.format().replace("\n", " \r\n\r\n") + "# the second is new\r\n";

        assertThat(Keyring.parse(saved, "It")).isEqualTo(both);
        assertThat(both.toString()).isEqualTo("Keyring[keys=" + both.ids() + "]");
    }

    @ParameterizedTest
    @CsvSource({
        "'(?s).*', '', does not begin with",
        "'(?s)\\n.*', '', holds no key",
        "'.{9}\\n$', '', line 2 is not an id with the key",
        "'.{8}\\n$', 00000000, line 2 is not an id with the key",
        "secrets 1, secrets 2, 'written by a newer Weir: it has format 2'"
    })
    void aBadFileStopsTheStartAndStaysAsItIs(String pattern, String replacement, String problem) throws IOException {
        Path file = keygen();
        String good = Files.readString(file);
        String bad = good.replaceFirst(pattern, replacement);
        Files.writeString(file, bad);

        Outcome outcome = runWith(file);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("--secret-file", problem).doesNotContain(good.substring(30, 60));
        assertThat(Files.readString(file)).isEqualTo(bad);
        assertThat(folder.resolve("data")).doesNotExist();
    }

    @Test
    void aNamedFileThatIsMissingIsNotMade() {
        assertThat(runWith(folder.resolve("typo")).err()).contains("does not exist", "weir keygen");
        assertThat(folder).isEmptyDirectory();
    }
}
