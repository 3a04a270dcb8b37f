package dev.weir.ingest;

import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * Where ingest reads, what it wants, and how patient it is.
 *
 * @param relay the base URL
 * @param relayName what identifies the relay's numbering. Each name has a cursor of its own
 * @param firstCursor where to start when no cursor is stored; empty for live
 * @param maxRecords how many records the log keeps of one account
 * @param labelers those whose labels apply
 */
public record IngestSettings(
        URI relay,
        String relayName,
        OptionalLong firstCursor,
        History history,
        Timing timing,
        long maxRecords,
        List<Did> labelers) {
    public static final long USUAL_MAX_RECORDS = 2_000_000;

    /**
     * Whose history is fetched.
     *
     * @param mayListEveryone whether a relay that cannot list by collection may be listed whole, however large it is
     */
    public record History(Backfill backfill, boolean mayListEveryone) {}

    /**
     * How long things may take.
     *
     * @param silence how long a connection may send no frame before it is replaced
     * @param lookup how long an account's frames wait for its DID document
     * @param patrolStep the time between two steps of the slow audit
     */
    public record Timing(Duration silence, Duration lookup, Duration patrolStep) {
        public static final Timing USUAL =
                new Timing(Duration.ofSeconds(20), Duration.ofSeconds(10), Duration.ofMinutes(10));
    }

    /** With the usual timing. A relay is the same one whichever scheme it is reached by. */
    public static IngestSettings of(URI relay, OptionalLong firstCursor, Backfill backfill) {
        String name =
                relay.getAuthority().toLowerCase(Locale.ROOT) + relay.getPath().replaceAll("/+$", "");
        return new IngestSettings(
                relay, name, firstCursor, new History(backfill, false), Timing.USUAL, USUAL_MAX_RECORDS, List.of());
    }

    public IngestSettings withRelayName(String name) {
        return new IngestSettings(relay, name, firstCursor, history, timing, maxRecords, labelers);
    }

    public IngestSettings withTiming(Timing newTiming) {
        return new IngestSettings(relay, relayName, firstCursor, history, newTiming, maxRecords, labelers);
    }

    public IngestSettings listingEveryone(boolean isAllowed) {
        return new IngestSettings(
                relay,
                relayName,
                firstCursor,
                new History(history.backfill(), isAllowed),
                timing,
                maxRecords,
                labelers);
    }

    public IngestSettings withMaxRecords(long limit) {
        return new IngestSettings(relay, relayName, firstCursor, history, timing, limit, labelers);
    }

    public IngestSettings withLabelers(List<Did> dids) {
        return new IngestSettings(relay, relayName, firstCursor, history, timing, maxRecords, dids);
    }

    boolean wantsHistory() {
        return history.backfill() != Backfill.OFF;
    }
}
