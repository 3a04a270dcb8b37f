package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.cli.settings.SecretFile;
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
        assertThat(both.toString()).isEqualTo("Keyring[keys=" + both.ids() + ", hasNext=false]");
    }

    @Test
    void anAddedKeyIsUsedOnlyOnceItIsPromoted() {
        SecretFile file = new SecretFile(keygen());
        Keyring.Key first = file.read().current();
        assertThat(Outcome.of("keygen", "--promote", file.path()).failed()).contains("No key is waiting", "--rotate");

        assertThat(Outcome.of("keygen", "--rotate", file.path()).succeeded()).contains("restart", "--promote");
        Keyring waiting = file.read();
        assertThat(waiting.current()).isEqualTo(first);
        assertThat(Keyring.parse(waiting.format(), "It")).isEqualTo(waiting);
        assertThat(Outcome.of("keygen", "--rotate", file.path()).succeeded()).contains("already");
        assertThat(file.read()).isEqualTo(waiting);

        Outcome.of("keygen", "--promote", file.path()).succeeded();
        assertThat(file.read().keys()).containsExactly(first, waiting.next().orElseThrow());
        assertThat(file.read().current()).isEqualTo(waiting.next().orElseThrow());
    }

    @Test
    void aRotationKeepsCommentsTheModeAndALink() throws IOException {
        Path file = keygen();
        String edited = Files.readString(file).replace("\n", "\r\n") + "# change it next";
        Files.writeString(file, edited);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);

        String said = Outcome.of("keygen", "--rotate", "--promote", link).succeeded();

        Keyring.Key added = new SecretFile(file).read().current();
        assertThat(Files.readString(file)).isEqualTo(edited + "\n" + added.format() + "\n");
        assertThat(said).contains(added.id()).doesNotContain(added.format());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("r--r-----");
        assertThat(link).isSymbolicLink();
        assertThat(Outcome.of("keygen", "--rotate", folder.resolve("typo")).failed())
                .contains("does not exist");
        assertThat(folder.toFile().list()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "'(?s).*', '', does not begin with",
        "'(?s)\\n.*', '', holds no key",
        "'.{9}\\n$', '', line 2 is not an id with the key",
        "'.{8}\\n$', 00000000, line 2 is not an id with the key",
        "'\\n$', ' next', its only key is marked next",
        "'(\\n.*)\\n$', '$1$1 next$1', line 4 comes after the key that is marked next",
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
