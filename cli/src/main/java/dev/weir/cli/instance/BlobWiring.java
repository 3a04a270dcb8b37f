package dev.weir.cli.instance;

import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.blobs.BlobAccess;
import dev.weir.queryapi.blobs.BlobCheck;
import dev.weir.queryapi.blobs.BlobRoute;
import dev.weir.queryapi.viewers.Viewers;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the blob proxy, and finds it a folder. */
final class BlobWiring {
    private static final Logger LOG = LoggerFactory.getLogger(BlobWiring.class);

    private static final List<BlobCheck> CHECKS =
            List.of((table, record, cid) -> table.verifies() ? AnRecords.objectionTo(cid, record) : Optional.empty());

    private static final Pattern TEMPORARY = Pattern.compile("weir-blobs-(\\d{1,18})-(\\d+)-.*");
    private static final long PID = ProcessHandle.current().pid();

    /** Tells this process from an earlier one with the same id, as is usual in a container. */
    private static final String STARTED = Long.toString(System.currentTimeMillis());

    private BlobWiring() {}

    static BlobRoute start(Wiring wiring, LiveApps apps, Viewers viewers, Database database) {
        DataFolder data = wiring.servers().safeguards().folder();
        try {
            return wiring.resources()
                    .keep(new BlobRoute(
                            new BlobAccess(apps, database, CHECKS),
                            viewers,
                            new BlobRoute.Source(
                                    wiring.http(),
                                    wiring.identities().documents(),
                                    wiring.features().blobs()),
                            data == null ? temporaryFolder(wiring) : data.privateFolder("blobs"),
                            wiring.metrics()));
        } catch (IOException e) {
            throw new EmbeddedException(
                    "Cannot keep a cache of blobs in " + wiring.servers().scratch() + ": " + FileTrees.describe(e));
        }
    }

    /** It goes when the process ends, or after a crash when the next one starts. */
    private static Path temporaryFolder(Wiring wiring) throws IOException {
        Path parent = wiring.servers().scratch();
        Path own = Files.createTempDirectory(parent, "weir-blobs-" + PID + '-' + STARTED + '-');
        wiring.resources().keep(() -> FileTrees.delete(own));
        try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, BlobWiring::isAbandoned)) {
            for (Path other : others) {
                if (Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(own))) {
                    FileTrees.delete(other);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("Another process is clearing the same folders", e);
        }
        return own;
    }

    private static boolean isAbandoned(Path folder) {
        Matcher name = TEMPORARY.matcher(folder.getFileName().toString());
        if (!name.matches()) {
            return false;
        }
        long pid = Long.parseLong(name.group(1));
        return pid == PID
                ? !name.group(2).equals(STARTED)
                : ProcessHandle.of(pid).isEmpty();
    }
}
