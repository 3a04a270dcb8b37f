package dev.weir.ingest.ledger;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;

/** When each account's handle is next checked. A failed check is retried after 2 s, then ever more rarely, to a day. */
public final class HandleSchedule {
    private HandleSchedule() {}

    static Duration firstWait(HandleCheck.State state) {
        return switch (state) {
            case PENDING -> Duration.ofSeconds(30); // a check is under way already, unless too many were waiting
            case RETRY -> Duration.ofSeconds(2);
            case SETTLED -> Duration.ofDays(7);
        };
    }

    /** Makes the checks that the last run did not finish due now. */
    public static void resumeInterrupted(Sql sql) {
        sql.update("""
                UPDATE accounts SET handle_due_at = now()
                WHERE handle_state = 'pending' AND handle_due_at BETWEEN now() AND now() + interval '1 minute'""");
    }

    /** The accounts whose check is due. Each is put off as if that check will fail; a new entry in the log resets that. */
    public static List<Did> claimDue(Sql sql, int limit) {
        return sql.list("""
                UPDATE accounts SET handle_attempts = handle_attempts + 1,
                    handle_due_at = now() + CASE WHEN handle_state = 'settled' THEN interval '7 days'
                        ELSE least(interval '4 seconds' * 2 ^ least(handle_attempts, 20), interval '1 day') END
                WHERE did = ANY (ARRAY(SELECT did FROM accounts WHERE handle_due_at <= now() ORDER BY handle_due_at LIMIT ? FOR UPDATE SKIP LOCKED))
                RETURNING did""", row -> new Did(row.getString(1)), limit);
    }
}
