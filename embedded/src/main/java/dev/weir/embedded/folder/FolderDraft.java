package dev.weir.embedded.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A data folder that a restore is filling. Unless it is finished, closing it removes all that was made. If the process is
 * killed instead, a mark stays, for which Weir refuses the folder and the next restore empties it.
 */
public final class FolderDraft implements AutoCloseable {
    private static final String MARK = "restoring";
    private static final String MARK_TEXT = "weir restore has not finished this folder.\n";

    private static final Set<String> NO_DATA = Set.of("lock", "format", "lost+found", DiskGuard.RESERVE);
    /** All that a restore makes, in the order of removal. */
    private static final List<String> CONTENT = List.of("kafka", "postgres", "sandbox", "secrets", DiskGuard.RESERVE);

    private final DataFolder folder;
    private final boolean isNew;
    private boolean isFinished;

    private FolderDraft(DataFolder folder, boolean isNew) {
        this.folder = folder;
        this.isNew = isNew;
    }

    /** Throws, and changes nothing, if the folder is in use or holds anything. */
    public static FolderDraft begin(Path path) throws IOException {
        boolean isNew = !Files.exists(path);
        if (!isNew && !Files.exists(path.resolve("lock"))) {
            requireEmpty(path); // before a lock is left in somebody's folder
        }
        DataFolder folder = DataFolder.take(path);
        try {
            requireEmpty(path);
            FileTrees.writeAtomically(folder.root().resolve(MARK), MARK_TEXT);
            FolderDraft draft = new FolderDraft(folder, isNew);
            draft.remove(CONTENT);
            return draft;
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    private static void requireEmpty(Path path) throws IOException {
        try (Stream<Path> children = Files.list(path)) {
            List<String> names = children.map(child -> String.valueOf(child.getFileName()))
                    .filter(name -> !NO_DATA.contains(name))
                    .sorted()
                    .toList();
            if (!names.isEmpty() && !isUnfinished(path)) {
                throw new EmbeddedException("The folder " + path + " is not empty: it has " + names.get(0)
                        + ". Nothing was changed. Name a new folder with --data, or move this one aside.");
            }
        }
    }

    /** By its text, since a folder is never emptied for a file that only has the mark's name. */
    static boolean isUnfinished(Path root) {
        try {
            return Files.readString(root.resolve(MARK)).equals(MARK_TEXT);
        } catch (IOException e) {
            return false;
        }
    }

    public DataFolder folder() {
        return folder;
    }

    /** From now on it is a data folder like any other. */
    public void finish() throws IOException {
        Files.delete(folder.root().resolve(MARK));
        FileTrees.sync(folder.root());
        isFinished = true;
    }

    private void remove(List<String> names) throws IOException {
        for (String name : names) {
            FileTrees.delete(folder.root().resolve(name));
        }
    }

    @Override
    public void close() throws IOException {
        try (folder) {
            if (!isFinished) {
                remove(CONTENT);
                remove(List.of(MARK, "format", "lock"));
                if (isNew) {
                    Files.delete(folder.root());
                }
            }
        }
    }
}
