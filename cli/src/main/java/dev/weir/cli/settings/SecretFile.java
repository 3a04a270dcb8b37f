package dev.weir.cli.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file of the keys that all instances share. Weir makes one where there is none, and never takes a key out of one. */
public record SecretFile(Path path) {
    /** Its name in a data folder. */
    public static final String NAME = "secrets";

    public static final Option<Path> OPTION = Option.single(
            "--secret-file",
            "FILE",
            Parsers::path,
            "The keys that all instances share, as weir keygen makes them. Default: the file secrets, which is made in the data folder.");

    private static final Logger LOG = LoggerFactory.getLogger(SecretFile.class);
    private static final int MAX_BYTES = 64 * 1024;

    public SecretFile {
        path = path.toAbsolutePath();
    }

    public static SecretFile in(Path folder) {
        return new SecretFile(folder.resolve(NAME));
    }

    /** The file that the option names. One that cannot be used is noted as a problem. */
    public static Optional<SecretFile> named(Given given) {
        Optional<SecretFile> file = given.find(OPTION).map(SecretFile::new);
        try {
            file.ifPresent(SecretFile::read);
        } catch (StorageException e) {
            given.reject(OPTION, String.valueOf(e.getMessage()));
        }
        return file;
    }

    /** A link that leads nowhere counts: its keys may be on a disk that is not mounted yet. */
    public boolean exists() {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }

    /** Throws a {@link StorageException} that says what is wrong with it. */
    public Keyring read() {
        String name = "The secret file " + path;
        try (InputStream in = Files.newInputStream(path)) {
            return Keyring.parse(new String(in.readNBytes(MAX_BYTES), UTF_8), name);
        } catch (NoSuchFileException e) {
            throw new StorageException(
                    name
                            + " does not exist. Copy the one that your other instances use, or make the first with weir keygen.");
        } catch (IOException e) {
            throw new StorageException(name + " cannot be read: "
                    + (Files.isDirectory(path) ? "it is a folder" : FileTrees.describe(e)) + ".");
        }
    }

    public void create(Keyring keys) {
        try {
            FileTrees.createAtomically(path, keys.format());
        } catch (FileAlreadyExistsException e) {
            throw new StorageException(path + " exists already, and Weir never replaces keys. Name another file.");
        } catch (NoSuchFileException e) {
            throw new StorageException(path + " is in a folder that does not exist.");
        } catch (IOException e) {
            throw new StorageException("Cannot make the secret file " + path + ": " + FileTrees.describe(e) + ".");
        }
    }

    /** Adds a key that instances accept and publish, but do not use yet. The file must have none such. */
    public void addNext(Keyring.Key key) {
        edit(text -> text.stripTrailing() + "\n" + key.format() + " " + Keyring.NEXT + "\n");
    }

    /** Lets that key take over. */
    public void promoteNext() {
        edit(text -> text.replaceFirst("(?m)^(\\h*\\p{XDigit}+\\h+\\p{XDigit}+)\\h+" + Keyring.NEXT + "\\h*$", "$1"));
    }

    /** Whole or not at all. Comments stay, and so do the owner, the mode and a link, since root may do this for Weir. */
    private void edit(UnaryOperator<String> change) {
        try {
            Path file = path.toRealPath();
            Path folder = requireNonNull(file.getParent());
            String text = change.apply(Files.readString(file));
            if (text.getBytes(UTF_8).length > MAX_BYTES) {
                throw new StorageException(path + " is full. Take out the keys that nothing needs any more.");
            }
            PosixFileAttributes earlier = Files.readAttributes(file, PosixFileAttributes.class);
            Path draft = Files.createTempFile(folder, "draft-", "");
            try {
                Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
                view.setOwner(earlier.owner());
                view.setGroup(earlier.group());
                view.setPermissions(earlier.permissions());
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                FileTrees.sync(folder);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new StorageException("Cannot change the secret file " + path + ": " + FileTrees.describe(e) + ".");
        }
    }

    public void warnIfExposed() {
        try {
            if (Files.getPosixFilePermissions(path).contains(PosixFilePermission.OTHERS_READ)) {
                LOG.warn("Every user of this machine can read the secret file {}. Give it the mode 600.", path);
            }
        } catch (IOException e) {
            LOG.debug("Cannot tell who may read {}", path, e);
        }
    }
}
