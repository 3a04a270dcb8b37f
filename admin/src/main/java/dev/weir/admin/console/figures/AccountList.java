package dev.weir.admin.console.figures;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One page of the accounts that are followed, in the order of their DIDs.
 *
 * @param search the start of a handle, a DID or a host's name; empty for all
 * @param next the DID after which the next page starts; null on the last
 */
public record AccountList(
        Filter filter,
        String search,
        List<Account> accounts,
        @Nullable Did next) {
    static final int PAGE = 50;

    /** Which accounts are listed. */
    public enum Filter {
        ALL("true"),
        QUEUED("fetch_due_at IS NOT NULL"),
        FAILING("fetch_due_at IS NOT NULL AND fetch_problem IS NOT NULL"),
        INACTIVE("NOT active");

        private final String condition;

        Filter(String condition) {
            this.condition = condition;
        }
    }

    /** The handle, the host and the problem are empty where there is none. */
    public record Account(Did did, String handle, String host, long records, String standing, String problem) {}

    public static AccountList read(Sql sql, Filter filter, String search, String after) {
        String start = search.strip().replaceFirst("^(at://|@)", "").toLowerCase(Locale.ROOT);
        List<Account> found = sql.list(
                """
                SELECT did, coalesce(handle, ''), coalesce(host, ''), records,
                  CASE WHEN host_taken_down OR EXISTS (SELECT FROM takedowns WHERE target = did) THEN 'taken down here'
                       WHEN NOT active THEN coalesce(status, 'inactive')
                       WHEN fetch_due_at IS NOT NULL THEN 'queued: ' || fetch_reason
                       ELSE 'active' END,
                  coalesce(fetch_problem, '')
                FROM accounts
                WHERE did > ? AND %s AND (starts_with(lower(did), ?) OR starts_with(handle, ?) OR starts_with(host, ?))
                ORDER BY did LIMIT ?""".formatted(filter.condition),
                row -> new Account(
                        new Did(row.getString(1)),
                        row.getString(2),
                        row.getString(3),
                        row.getLong(4),
                        row.getString(5),
                        row.getString(6)),
                after,
                start,
                start,
                start,
                PAGE + 1);
        return found.size() > PAGE
                ? new AccountList(
                        filter,
                        search,
                        found.subList(0, PAGE),
                        found.get(PAGE - 1).did())
                : new AccountList(filter, search, found, null);
    }
}
