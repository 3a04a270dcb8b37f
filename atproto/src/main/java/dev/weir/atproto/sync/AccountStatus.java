package dev.weir.atproto.sync;

import dev.weir.atproto.syntax.Quoting;
import org.jspecify.annotations.Nullable;

/**
 * Whether an account's content may be served.
 *
 * @param reason explains, and decides nothing: {@code deactivated}, {@code takendown}, {@code deleted}, or a word that
 *     the protocol adds later
 */
public record AccountStatus(boolean active, @Nullable String reason) {
    public static final AccountStatus ACTIVE = new AccountStatus(true, null);
    public static final AccountStatus DEACTIVATED = new AccountStatus(false, "deactivated");
    public static final AccountStatus DELETED = new AccountStatus(false, "deleted");

    public AccountStatus {
        reason = reason == null ? null : Quoting.oneLine(reason, 64);
    }
}
