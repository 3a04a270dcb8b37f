package dev.weir.ingest.discovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.resync.FetchScheduler;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the relay's listings, and marks the accounts whose history the log lacks.
 *
 * @param mayListEveryone whether {@code listRepos} may be followed to any length
 * @param isFollowing whether the stream will bring what happens after a listing. Until then none is read
 */
public record Lister(
        Database database, Trackers trackers, HostClient relay, boolean mayListEveryone, BooleanSupplier isFollowing) {
    private static final Logger LOG = LoggerFactory.getLogger(Lister.class);
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final int MAX_UNASKED = 10_000;
    private static final int MAX_UNASKED_PAGES = 1000;

    public void run(StopSignal stop) {
        AtomicReference<Duration> waitAsked = new AtomicReference<>(Duration.ZERO);
        HostClient client = new HostClient(relay.http(), relay.host(), relay.limits(), waitAsked::set);
        for (boolean isBusy = true; stop.pause(isBusy ? waitAsked.getAndSet(Duration.ZERO) : INTERVAL); ) {
            Set<Nsid> kept = trackers.coverage().get().wanted().collections();
            Optional<Listings.Listing> next = database.call(Listings::open).stream()
                    .filter(listing ->
                            listing.isDue() && kept.contains(listing.collection()) && isFollowing.getAsBoolean())
                    .findFirst();
            next.ifPresent(listing -> step(client, listing, kept));
            isBusy = next.isPresent();
        }
    }

    private void step(HostClient client, Listings.Listing listing, Set<Nsid> kept) {
        try {
            HostClient.Page page = !listing.isOfEveryone()
                    ? client.list(listing.collection(), listing.cursor())
                    : mayListEveryone ? client.list(null, listing.cursor()) : everyoneIfFew(client);
            trackers.tell(
                    page.accounts(),
                    tracker -> tracker.wantHistory(trackers.coverage().get()));
            database.run(sql -> Listings.advance(sql, listing, page.cursor()));
        } catch (FetchException e) {
            if (e.kind() == FetchException.Kind.UNSUPPORTED && !listing.isOfEveryone()) {
                database.run(sql -> Listings.widen(sql, kept));
                return;
            }
            if (!e.getMessage().equals(listing.problem())) {
                LOG.warn(
                        "The relay's accounts cannot be listed, so only those that the stream shows get their history: {}",
                        e.getMessage());
            }
            Duration wait =
                    Collections.max(List.of(e.waitAsked(), FetchScheduler.RETRIES.after(listing.attempts() + 1)));
            database.run(sql -> Listings.postpone(sql, listing, wait, e.getMessage()));
        }
    }

    /** The whole listing as one page, so that nothing is fetched from a network that turns out to be too large. */
    private static HostClient.Page everyoneIfFew(HostClient client) throws FetchException {
        List<Did> accounts = new ArrayList<>();
        String cursor = null;
        for (int pages = 0; pages < MAX_UNASKED_PAGES && accounts.size() <= MAX_UNASKED; pages++) {
            HostClient.Page page = client.list(null, cursor);
            accounts.addAll(page.accounts());
            cursor = page.cursor();
            if (cursor == null && accounts.size() <= MAX_UNASKED) {
                return new HostClient.Page(accounts, null);
            }
        }
        throw new FetchException("the relay has no listReposByCollection, and more than " + MAX_UNASKED
                + " accounts. To download every one of their repositories, start with --backfill-everyone");
    }
}
