package dev.weir.ingest.rules;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The log's last word on an account.
 *
 * @param head null if the account is not tracked
 */
public record AccountState(Did did, @Nullable Head head, AccountStatus status, HandleCheck handle) {
    public static AccountState untracked(Did did) {
        return new AccountState(did, null, AccountStatus.ACTIVE, HandleCheck.NONE);
    }

    /** The newest verified commit; null if there is none. */
    public Head.@Nullable Repo repo() {
        return head == null ? null : head.repo();
    }

    public Head.@Nullable Resync mark() {
        return head == null ? null : head.resync();
    }

    /** The state once these entries, which are all about this account, are in the log. */
    public AccountState after(List<LogEntry> entries) {
        Head nextHead = head;
        AccountStatus nextStatus = status;
        HandleCheck nextHandle = handle;
        for (LogEntry entry : entries) {
            if (entry instanceof LogEntry.HeadEntry found) {
                nextHead = found.head();
            } else if (entry instanceof LogEntry.StatusEntry found) {
                nextStatus = found.status();
            } else if (entry instanceof LogEntry.HandleEntry found) {
                nextHandle = found.check();
            }
        }
        return new AccountState(did, nextHead, nextStatus, nextHandle);
    }
}
