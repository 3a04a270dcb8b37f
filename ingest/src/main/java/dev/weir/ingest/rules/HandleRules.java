package dev.weir.ingest.rules;

import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.Handle;
import dev.weir.storage.entries.HandleCheck;
import java.time.Instant;
import java.util.Objects;

/** Decides what is known of an account's handle after a check. */
final class HandleRules {
    private HandleRules() {}

    /**
     * A failure to ask takes no handle away that the DID document still claims.
     *
     * @param document the look-up that the check began with
     */
    static HandleCheck after(HandleCheck before, Lookup<DidDocument> document, Lookup<Handle> outcome, Instant now) {
        if (outcome instanceof Lookup.Found<Handle> found) {
            return new HandleCheck(found.value(), now.toEpochMilli(), HandleCheck.State.SETTLED);
        }
        HandleCheck.State next = HandleCheck.State.RETRY;
        boolean keep = outcome instanceof Lookup.Failed;
        if (document instanceof Lookup.Found<DidDocument> found) {
            Handle claimed = found.value().claimedHandle();
            keep &= Objects.equals(claimed, before.handle());
            next = claimed == null ? HandleCheck.State.SETTLED : next;
        }
        return keep ? before.in(next) : HandleCheck.NONE.in(next);
    }
}
