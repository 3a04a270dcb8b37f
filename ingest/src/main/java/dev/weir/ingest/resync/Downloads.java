package dev.weir.ingest.resync;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.Did;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Holds repositories while they are verified and used, and keeps the work on them from crowding out the live stream. */
public final class Downloads {
    /** Puts a CAR file into a spool. */
    @FunctionalInterface
    public interface Source {
        void writeTo(Spool spool) throws FetchException, IOException;
    }

    /** Does something with a repository that has been verified whole. */
    @FunctionalInterface
    public interface Use<T> {
        T apply(RepoSnapshot repo) throws FetchException;
    }

    private static final long LARGE_BYTES = 16L * 1024 * 1024;

    private final Repositories repositories;
    private final Path folder;
    private final int halfTheCores = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    private final Semaphore verifying = new Semaphore(halfTheCores, true);

    /** A large file has a large index and takes long. It keeps its turn to the end, and takes none from the small. */
    private final Semaphore large = new Semaphore(1, true);

    /** Files that do not fit in memory are kept in {@code folder}. */
    public Downloads(Repositories repositories, Path folder) {
        this.repositories = repositories;
        this.folder = folder;
    }

    /** The account is null to take a repository of any. */
    public <T> T with(@Nullable Did account, Source source, Use<T> use) throws FetchException {
        try (Spool spool = new Spool(folder)) {
            source.writeTo(spool);
            if (spool.length() > LARGE_BYTES) {
                return inTurn(large, () -> use.apply(repositories.verify(Repositories.readWhole(spool), account)));
            }
            return use.apply(repositories.verify(inTurn(verifying, () -> Repositories.readWhole(spool)), account));
        } catch (IOException | UncheckedIOException e) {
            throw new FetchException("the repository cannot be kept in " + folder + ": " + Supervisor.describe(e));
        }
    }

    private interface Work<T> {
        T run() throws FetchException;
    }

    private static <T> T inTurn(Semaphore turns, Work<T> work) throws FetchException {
        turns.acquireUninterruptibly();
        try {
            return work.run();
        } finally {
            turns.release();
        }
    }
}
