package dev.weir.oauth.store;

import dev.weir.oauth.client.Grant;
import dev.weir.oauth.client.Identity;
import java.time.Instant;
import java.util.List;

/**
 * One browser's sign-in, as it was when it was read.
 *
 * @param id the hash of its cookie
 * @param version rises with each refresh
 * @param apps the names of those whose scopes were asked for
 * @param isLeased whether a refresh has begun, and has not been seen to end
 */
public record Session(String id, long version, Grant grant, List<String> apps, Instant expiresAt, boolean isLeased) {
    public Identity identity() {
        return grant.identity();
    }
}
