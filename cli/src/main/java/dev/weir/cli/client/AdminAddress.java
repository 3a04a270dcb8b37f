package dev.weir.cli.client;

import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.folder.FolderNote;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** How a running instance is found: by its URL, or by a note that it leaves in its data folder. */
public final class AdminAddress {
    private static final String FILE = "admin";
    private static final Option<URI> ADMIN = Option.single(
            "--admin",
            "URL",
            AdminAddress::parse,
            "The admin port of the running Weir: a URL, HOST:PORT, or a port of this machine. Default: found in the data folder.");
    private static final Option<Path> DATA = Option.single(
            "--data",
            "DIR",
            Parsers::path,
            "The data folder of the running Weir. Default: that of weir run, or else of weir demo.");

    public static final List<Option<?>> OPTIONS = List.of(DATA, ADMIN);

    private AdminAddress() {}

    /** A bare number is a port. As a host, it would be read as an IPv4 address, and be sent the password. */
    private static URI parse(String text) {
        String address = text.replaceFirst("/status/?$", "").replaceFirst("^:?(\\d+)/?$", "127.0.0.1:$1");
        return Parsers.baseUrl("http", "https").apply(address.contains("://") ? address : "http://" + address);
    }

    /** The note names this process, so one that a crash has left behind leads nowhere. */
    public static AutoCloseable publish(DataFolder folder, URI url) {
        return new FolderNote(FILE).leave(folder, url.toString());
    }

    /** Reads the settings now, and looks for the instance when it is asked to, after they have been checked. */
    public static Supplier<URI> read(Given given) {
        Optional<URI> named = given.find(ADMIN);
        List<Path> folders = folders(given);
        return () -> named.or(() -> folders.stream()
                        .flatMap(folder -> noteIn(folder).stream())
                        .findFirst())
                .orElseThrow(() -> new CommandException("No Weir is running on "
                        + folders.stream().map(Path::toString).collect(Collectors.joining(" or "))
                        + ". Start one, or name yours with --data or --admin."));
    }

    /** Whether an instance is named, or else, if {@code searches}, runs on the first folder that exists of those that {@link #read}
     * looks in. So a demo that is running never stands in for real data that is not. */
    public static boolean isKnown(Given given, boolean searches) {
        return given.has(ADMIN)
                || (searches
                        && folders(given).stream()
                                .filter(Files::exists)
                                .limit(1)
                                .anyMatch(folder -> noteIn(folder).isPresent()));
    }

    private static List<Path> folders(Given given) {
        return given.find(DATA)
                .map(List::of)
                .orElseGet(() -> List.of(
                        StorageSettings.usualFolder(given, "data"), StorageSettings.usualFolder(given, "demo")));
    }

    private static Optional<URI> noteIn(Path folder) {
        try {
            List<String> lines = Files.readAllLines(folder.resolve(FILE));
            // After a reboot, another program may have the number.
            return ProcessHandle.of(Long.parseLong(lines.get(1))).isPresent() && DataFolder.isHeld(folder)
                    ? Optional.of(URI.create(lines.get(0)))
                    : Optional.empty();
        } catch (AccessDeniedException e) {
            throw new CommandException("Cannot look into " + folder + ": " + FileTrees.describe(e)
                    + ". Name the admin port with --admin.");
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }
}
