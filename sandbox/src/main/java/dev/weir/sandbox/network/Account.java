package dev.weir.sandbox.network;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Tid;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An account at one moment, without its records.
 *
 * @param rev that of its last commit; null before the first
 * @param claim null until a person has signed in to it, or has made it
 */
public record Account(
        Did did,
        Handle handle,
        PrivateKey key,
        AccountStatus status,
        @Nullable Tid rev,
        @Nullable Credentials claim) {
    /** Whether it is a person's, so that the demo writes nothing in its name. */
    public boolean isClaimed() {
        return claim != null;
    }

    public Credentials credentials() {
        return claim == null ? Credentials.madeUpFor(handle) : claim;
    }

    Account withHandle(Handle newHandle) {
        return new Account(did, newHandle, key, status, rev, claim);
    }

    Account withKey(PrivateKey newKey) {
        return new Account(did, handle, newKey, status, rev, claim);
    }

    Account withStatus(AccountStatus newStatus) {
        return new Account(did, handle, key, newStatus, rev, claim);
    }

    Account claimedWith(Credentials credentials) {
        return new Account(did, handle, key, status, rev, credentials);
    }

    /** As it is after a commit made at {@code time}. */
    Account committedAt(Instant time) {
        return new Account(did, handle, key, status, rev == null ? Tid.at(time) : rev.next(time), claim);
    }
}
