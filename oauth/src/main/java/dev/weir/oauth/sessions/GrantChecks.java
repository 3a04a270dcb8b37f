package dev.weir.oauth.sessions;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.UnreadableException;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refreshes, in the background, the stale tokens of sessions that only read. Otherwise a grant that its owner has revoked
 * would leave a cookie that opens their drafts for months.
 */
public final class GrantChecks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GrantChecks.class);
    private static final int THREADS = 8;
    private static final int MAX_QUEUED = 1000;
    private static final int MAX_REMEMBERED = 10_000;
    private static final Duration BETWEEN_ATTEMPTS = Duration.ofMinutes(1);
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(5);

    private final Refresher refresher;
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_QUEUED), Threads.named("grants"));
    private final Cache<String, CompletableFuture<Void>> attempts = Caffeine.newBuilder()
            .maximumSize(MAX_REMEMBERED)
            .expireAfterWrite(BETWEEN_ATTEMPTS)
            .executor(Runnable::run)
            .build();

    public GrantChecks(Refresher refresher) {
        this.refresher = refresher;
        workers.allowCoreThreadTimeOut(true);
    }

    /** Never blocks. The stage ends when as much is known as can be just now. */
    CompletableFuture<Void> check(Session session) {
        if (session.grant().tokens().isStale()) {
            try {
                return attempts.get(
                        session.id() + session.version(),
                        key -> CompletableFuture.runAsync(() -> renew(session), workers));
            } catch (RejectedExecutionException e) {
                LOG.debug("Too many grants wait to be checked, so this one is left to its next request");
            }
        }
        return CompletableFuture.completedFuture(null);
    }

    private void renew(Session session) {
        try {
            refresher.renew(session);
        } catch (HttpError | StorageException | UnreadableException e) {
            LOG.debug("The grant of {} was not checked: {}", session.identity().did(), Supervisor.describe(e));
        }
    }

    /** A refresh that is cut off loses its grant, so those under way are given time. */
    @Override
    public void close() {
        workers.shutdown();
        workers.getQueue().clear();
        try {
            workers.awaitTermination(CLOSE_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
