package dev.weir.embedded.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
    @TempDir
    Path root;

    @Test
    void isHeldOnlyWhileItIsOpen(@TempDir Path root) throws IOException {
        try (DataFolder open = DataFolder.open(root)) {
            assertThat(DataFolder.isHeld(open.root())).isTrue();
        }
        assertThat(DataFolder.isHeld(root)).isFalse();
    }

    @Test
    void rootIsKeptOutOfAnotherUsersFolder(@TempDir Path root) throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "Skipped: only root can give a file away");
        DataFolder.open(root).close();
        Files.setOwner(
                root.resolve("format"),
                root.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("daemon"));
        assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("sudo -u daemon");
    }

    @Test
    void aFolderHasOneHolderAtATime() {
        try (DataFolder first = DataFolder.open(root.resolve("new/data"))) {
            assertThatThrownBy(() -> DataFolder.open(root.resolve("new/../new/data")))
                    .hasMessageContaining(first.root() + " is already in use by another Weir");
        }
        assertThatCode(() -> DataFolder.open(root.resolve("new/data")).close()).doesNotThrowAnyException();
    }

    @Test
    void aNewerFormatIsRefusedUntouched() throws IOException {
        Files.writeString(root.resolve("format"), "2\n");
        assertThatThrownBy(() -> DataFolder.open(root))
                .hasMessageContaining("has format 2, and this Weir reads format 1");
        assertThat(root.resolve("format")).hasContent("2");
    }

    @Test
    void aFileIsNoFolder() throws IOException {
        Path file = Files.createFile(root.resolve("file"));
        assertThatThrownBy(() -> DataFolder.open(file)).hasMessageContaining("it is a file");
    }
}
