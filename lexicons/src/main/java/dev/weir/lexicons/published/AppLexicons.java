package dev.weir.lexicons.published;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.LexiconFile;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.schema.Lexicon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The lexicon files of an app's folder, and their pins. A file is known by its id, so it may be moved. */
public final class AppLexicons {
    private final Path app;
    private final Map<Nsid, LexiconFile> files;
    private final Map<Nsid, Pin> pins;

    /** The folder need not exist yet. Throws an {@link AppException} if its lock file is damaged. */
    public AppLexicons(Path app, Consumer<Problem> warnings) {
        this.app = app;
        files = new TreeMap<>(LexiconFiles.ofApp(app, warnings));
        pins = LockFile.read(app);
    }

    public Map<Nsid, LexiconFile> files() {
        return Collections.unmodifiableMap(files);
    }

    public Map<Nsid, Pin> pins() {
        return Collections.unmodifiableMap(pins);
    }

    /** All that the app can refer to: its files, and what is built in. */
    public Map<Nsid, Lexicon> available() {
        Map<Nsid, Lexicon> available = new TreeMap<>(LexiconFiles.builtIn());
        files.forEach((id, file) -> available.put(id, file.lexicon()));
        return available;
    }

    /** Where its file is, or would go. */
    public Path pathOf(Nsid id) {
        LexiconFile file = files.get(id);
        return file != null ? file.path() : LexiconFiles.folderOf(app).resolve(LexiconFiles.usualPath(id));
    }

    /** Whether its file holds exactly that version. */
    public boolean holds(Nsid id, Pin pin) {
        LexiconFile file = files.get(id);
        return file != null && SchemaRecords.hasCid(file.lexicon(), pin.cid());
    }

    /** Whether storing it would replace something that is neither the pinned version nor this one. */
    public boolean hasOwnWorkInTheWayOf(PublishedLexicon published) {
        Nsid id = published.id();
        Pin pinned = pins.get(id);
        return Files.exists(pathOf(id), LinkOption.NOFOLLOW_LINKS)
                && !holds(id, published.pin())
                && !(pinned != null && holds(id, pinned));
    }

    /**
     * Writes its file and then its pin, so a crash between them is mended by storing it again.
     *
     * @return where somebody's own work has been kept, if any was in the way
     */
    public Optional<Path> store(PublishedLexicon published) {
        Nsid id = published.id();
        Path path = pathOf(id);
        try {
            Optional<Path> kept = hasOwnWorkInTheWayOf(published) ? Optional.of(keepCopy(path)) : Optional.empty();
            if (!holds(id, published.pin())) {
                replace(path, published.text());
                files.put(id, new LexiconFile(path, published.text(), published.lexicon()));
            }
            if (!published.pin().equals(pins.put(id, published.pin()))) {
                replace(app.resolve(LockFile.NAME), LockFile.text(pins));
            }
            return kept;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot store " + id + " in " + app.toAbsolutePath(), e);
        }
    }

    private static Path keepCopy(Path file) throws IOException {
        Path copy = file.resolveSibling(file.getFileName() + ".orig");
        for (int number = 2; Files.exists(copy, LinkOption.NOFOLLOW_LINKS); number++) {
            copy = file.resolveSibling(file.getFileName() + ".orig" + number);
        }
        return Files.copy(file, copy);
    }

    private static void replace(Path file, String text) throws IOException {
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Files.createDirectories(requireNonNull(target.getParent()));
        Path draft = target.resolveSibling(".draft-" + ProcessHandle.current().pid());
        Files.writeString(draft, text);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
}
