package dev.weir.ingest;

import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * Where ingest reads, and how patient it is.
 *
 * @param relay the base URL
 * @param relayName what identifies the relay's numbering. Under another name, the stored cursor is not used
 * @param firstCursor where to start when no cursor is stored; empty for live
 * @param silenceLimit how long a connection may send no frame before it is replaced
 * @param lookupLimit how long an account's frames wait for its DID document
 */
public record IngestSettings(
        URI relay,
        String relayName,
        OptionalLong firstCursor,
        Backfill backfill,
        Duration silenceLimit,
        Duration lookupLimit) {
    /** With the usual limits. A relay is the same one whichever scheme it is reached by. */
    public static IngestSettings of(URI relay, OptionalLong firstCursor, Backfill backfill) {
        String name =
                relay.getAuthority().toLowerCase(Locale.ROOT) + relay.getPath().replaceAll("/+$", "");
        return new IngestSettings(relay, name, firstCursor, backfill, Duration.ofSeconds(20), Duration.ofSeconds(10));
    }

    public IngestSettings withRelayName(String name) {
        return new IngestSettings(relay, name, firstCursor, backfill, silenceLimit, lookupLimit);
    }

    public IngestSettings withLimits(Duration silence, Duration lookup) {
        return new IngestSettings(relay, relayName, firstCursor, backfill, silence, lookup);
    }
}
