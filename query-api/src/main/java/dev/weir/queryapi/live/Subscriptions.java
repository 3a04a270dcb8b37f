package dev.weir.queryapi.live;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Event;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.storage.StorageException;
import dev.weir.storage.metrics.Buckets;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps all subscribers up to date. One thread reads the journals and finds the windows that a change may concern, and a few
 * workers run those again in turn. So load makes updates later and larger, and never takes more of the database.
 */
public final class Subscriptions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(25);
    private static final Duration CONFIRM_INTERVAL = Duration.ofSeconds(3);
    private static final int WORKERS = Math.max(2, Math.min(Runtime.getRuntime().availableProcessors() / 2, 8));

    /** How many it uses at most, of the database that it is given. */
    public static final int CONNECTIONS = WORKERS + 1;

    private final LiveApps apps;
    private final Queries queries;
    private final Map<Question, Window> windows = new ConcurrentHashMap<>();

    /** A window is in its queue once at most. */
    private final ExecutorService workers = Executors.newFixedThreadPool(WORKERS, Threads.named("subscriptions"));

    private final Timer runs;
    private final Supervisor poller;
    private final Supervisor confirmer;

    /** The database is the one that the queries read. */
    public Subscriptions(Database database, LiveApps apps, Queries queries, MeterRegistry registry) {
        this.apps = apps;
        this.queries = queries;
        runs = Timer.builder("weir.subscriptions.update")
                .description(
                        "The time from a subscribed query's being due until its subscribers are sent the differences")
                .serviceLevelObjectives(Buckets.WORK.bounds())
                .register(registry);
        Gauge.builder("weir.subscriptions.distinct", windows::size)
                .description("Subscriptions, counting those that share an answer as one")
                .register(registry);
        JournalWatch journals = new JournalWatch(database);
        poller = new Supervisor("Watching for changes", stop -> {
            while (stop.pause(POLL_INTERVAL)) {
                poll(journals);
            }
        });
        confirmer = new Supervisor("Checking subscribers", stop -> {
            // Each message is confirmed anyway. This only ends quiet streams, so it rests longer when there are many.
            long took = 0;
            while (stop.pause(CONFIRM_INTERVAL.plusNanos(9 * took))) {
                long start = System.nanoTime();
                windows.values().forEach(window -> window.subscribers().forEach(Subscriber::confirm));
                took = Math.min(System.nanoTime() - start, CONFIRM_INTERVAL.toNanos());
            }
        });
    }

    /** Returns what takes the subscriber away again. Neither blocks. */
    Runnable add(Question question, String app, Subscriber subscriber) {
        windows.compute(question, (same, open) -> {
            Window window = open == null ? new Window(question, app) : open;
            window.add(subscriber);
            return window;
        });
        return () -> windows.computeIfPresent(question, (same, window) -> window.remove(subscriber) ? window : null);
    }

    private void poll(JournalWatch journals) {
        Set<String> watched =
                windows.values().stream().map(window -> window.app).collect(Collectors.toSet());
        Map<String, Set<Long>> changes = journals.poll(apps.snapshot().stream()
                .flatMap(snapshot -> snapshot.servable().stream())
                .map(LiveApp::generation)
                .filter(generation -> watched.contains(generation.app()))
                .toList());
        long now = System.nanoTime();
        for (Window window : windows.values()) {
            Optional.ofNullable(changes.get(window.app)).ifPresent(window::notice);
            if (window.claim(now)) {
                workers.execute(() -> run(window, now));
            }
        }
    }

    private void run(Window window, long dueAt) {
        List<Subscriber> subscribers = window.begin();
        if (subscribers.isEmpty()) {
            window.end(null);
            return;
        }
        Question question = window.question;
        Supplier<Response> update = () ->
                question.ask(queries, apps.require().query(question.method().value()), result -> {
                    Map<Outline, Event> messages = new HashMap<>();
                    subscribers.forEach(subscriber -> subscriber.update(result.answer, messages));
                    window.end(result.interest());
                    runs.record(System.nanoTime() - dueAt, TimeUnit.NANOSECONDS);
                    return Response.noContent();
                });
        finish(Response.recovering(update, failure -> {
            HttpError error = explain(question, failure);
            subscribers.forEach(subscriber -> subscriber.fail(error));
            window.end(null);
            return Response.noContent();
        }));
    }

    /** An answer may have to wait for something, and then does so without a worker. */
    private void finish(Response response) {
        if (response.body() instanceof Response.Deferred later) {
            var unused = later.ready()
                    .whenCompleteAsync((value, failure) -> finish(later.rest().get()), workers);
        }
    }

    private static HttpError explain(Question question, RuntimeException failure) {
        if (failure instanceof HttpError error) {
            return error;
        } else if (failure instanceof StorageException) {
            LOG.debug("Cannot update the subscribers of {}", question.method(), failure);
            return HttpError.unavailable(
                    "The database did not answer in time. Subscribe again, with your last cursor.");
        }
        LOG.error("Updating the subscribers of {} failed", question.method(), failure);
        return new HttpError(500, "InternalServerError", "The server failed. Its log has the cause.");
    }

    @Override
    public void close() {
        poller.close();
        confirmer.close();
        workers.shutdown();
    }
}
