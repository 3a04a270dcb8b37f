package dev.weir.admin.changes;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Limit;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The route on which backends follow an app's changes. One thread serves them all. */
public final class ChangeFeeds implements Handler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeFeeds.class);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(50);
    private static final int MAX_READERS = 32;

    private final Database database;
    private final LiveApps apps;
    private final Set<ChangeReader> readers = ConcurrentHashMap.newKeySet();
    private final Counter refusals;
    private final Supervisor sender;

    /** The database is one for reading. */
    public ChangeFeeds(Database database, LiveApps apps, MeterRegistry registry) {
        this.database = database;
        this.apps = apps;
        refusals = Limit.SUBSCRIPTIONS.counter(registry, "admin");
        Gauge.builder("weir.changes.followers", readers::size)
                .description("Backends that are following an app's changes")
                .register(registry);
        sender = new Supervisor("Sending changes", stop -> {
            boolean isBusy = false;
            while (stop.pause(isBusy ? Duration.ZERO : POLL_INTERVAL)) {
                isBusy = false;
                for (ChangeReader reader : readers) {
                    isBusy |= reader.hasRoom() && advance(reader);
                }
            }
        });
    }

    @Override
    public Response handle(Request request) {
        request.requireMethod("GET");
        request.allowOnly("app", "since", "cursor");
        String app = find(request.require("app", String::strip)).plan().name();
        FeedCursor cursor = request.resumingFrom("since")
                .or(() -> request.find("cursor"))
                .map(FeedCursor::parse)
                .orElse(null);
        requireRoom();
        return Response.pushed(push -> add(new ChangeReader(app, push, cursor)));
    }

    private synchronized void add(ChangeReader reader) {
        requireRoom();
        readers.add(reader);
        reader.push.onClose(() -> readers.remove(reader));
    }

    private void requireRoom() {
        if (readers.size() >= MAX_READERS) {
            refusals.increment();
            throw HttpError.unavailable("This process has " + MAX_READERS
                    + " followers of changes, which is its limit. Try again, or follow another process.");
        }
    }

    private LiveApp find(String name) {
        LiveApps.Snapshot snapshot = apps.require();
        List<String> known = snapshot.live().stream().map(Generation::app).toList();
        return snapshot.servable().stream()
                .filter(app -> app.plan().name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> known.contains(name)
                        ? HttpError.unavailable("The tables of " + name + " are being rebuilt. Try again later.")
                        : new HttpError(
                                404,
                                "NotFound",
                                "No app " + Quoting.quote(name) + " is being served." + Suggestions.hint(name, known)));
    }

    private boolean advance(ChangeReader reader) {
        try {
            LiveApp app = find(reader.app);
            return database.call(sql -> reader.advance(sql, new Catalog(sql, database.prefix()), app));
        } catch (HttpError e) {
            reader.push.fail(e);
        } catch (StorageException e) {
            reader.push.fail(HttpError.unavailable(Supervisor.describe(e)));
        } catch (RuntimeException e) { // the other followers go on
            LOG.error("Sending the changes of {} failed", reader.app, e);
            reader.push.fail(new HttpError(500, "InternalServerError", "The server failed. Its log has the cause."));
        }
        readers.remove(reader);
        return false;
    }

    @Override
    public void close() {
        sender.close();
    }
}
