package dev.weir.embedded.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderDraftTest {
    @TempDir
    Path root;

    @Test
    void oneThatIsNotFinishedLeavesNothing() throws IOException {
        for (Path path : List.of(root.resolve("new"), root)) {
            try (FolderDraft draft = FolderDraft.begin(path)) {
                Files.createFile(draft.folder().privateFolder("kafka").resolve("segment"));
            }
            assertThat(root).isEmptyDirectory();
        }
    }

    @Test
    void oneThatWasKilledIsRefusedUntilARestoreBeginsAgain() throws IOException {
        DataFolder killed = FolderDraft.begin(root).folder();
        killed.privateFolder("kafka");
        killed.close();

        assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("Run weir restore again");
        try (FolderDraft again = FolderDraft.begin(root)) {
            again.finish();
        }
        DataFolder.open(root).close();
        assertThat(root.toFile().list()).containsExactlyInAnyOrder("format", "lock");
    }

    @Test
    void somebodysFilesAreLeftAlone() throws IOException {
        Files.writeString(root.resolve("restoring"), "my notes");

        assertThatThrownBy(() -> FolderDraft.begin(root)).hasMessageContaining("is not empty: it has restoring");
        assertThat(root.toFile().list()).containsExactly("restoring");
    }
}
