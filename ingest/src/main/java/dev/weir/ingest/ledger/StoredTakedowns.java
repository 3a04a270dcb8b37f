package dev.weir.ingest.ledger;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The ledger's takedowns, and the host of each account. */
public record StoredTakedowns(Sql sql) {
    private static final String SELECT = "SELECT target, reason, taken_at FROM takedowns ";

    /** A takedown that is in force. */
    public record Kept(Takedown.Target target, Takedown takedown) {
        public LogEntry entry() {
            return new LogEntry.TakedownEntry(target, takedown);
        }

        public MapValue.Builder describe() {
            return MapValue.builder()
                    .put("subject", target.name())
                    .put("kind", target.kind())
                    .put("reason", takedown.reason())
                    .put("time", Datetimes.format(takedown.time()));
        }
    }

    void store(Collection<LogEntry.TakedownEntry> entries) {
        for (LogEntry.TakedownEntry entry : entries) {
            Takedown takedown = entry.takedown();
            sql.update("DELETE FROM takedowns WHERE target = ?", entry.target().name());
            if (takedown != null) {
                sql.update(
                        "INSERT INTO takedowns VALUES (?, ?, ?, ?, true)",
                        entry.target().name(),
                        entry.target().subject().isEmpty(),
                        takedown.reason(),
                        takedown.time());
            }
        }
    }

    void storeHosts(Collection<LogEntry.HostEntry> entries) {
        if (!entries.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO accounts (did, host, host_taken_down)
                    SELECT * FROM unnest(?::text[], ?::text[], ?::boolean[]) h(account, host, down)
                    WHERE host IS NOT NULL OR EXISTS (SELECT FROM accounts WHERE did = account OFFSET 0)
                    ON CONFLICT (did) DO UPDATE SET host = excluded.host, host_taken_down = excluded.host_taken_down""",
                    Sql.texts(entries, LogEntry::did),
                    Sql.texts(entries, LogEntry.HostEntry::host),
                    Sql.booleans(entries, LogEntry.HostEntry::isTakenDown));
        }
    }

    /** Nobody else could give a takedown again, so each is kept until the log is seen to have it. */
    void reset() {
        sql.update("UPDATE takedowns SET is_logged = false");
    }

    /** Those that the log has lost. */
    public List<Kept> unlogged() {
        return sql.list(SELECT + "WHERE NOT is_logged", StoredTakedowns::read);
    }

    public Optional<Kept> find(Takedown.Target target) {
        return sql.first(SELECT + "WHERE target = ?", StoredTakedowns::read, target.name());
    }

    /** In the order of their targets. */
    public List<Kept> after(String target, int limit) {
        return sql.list(SELECT + "WHERE target > ? ORDER BY target LIMIT ?", StoredTakedowns::read, target, limit);
    }

    public List<String> hosts() {
        return sql.list("SELECT target FROM takedowns WHERE is_host", row -> row.getString(1));
    }

    /** The takedown of the host that the account is on. */
    public Optional<Kept> ofHostOf(Did did) {
        return sql.first(
                SELECT + "WHERE target = (SELECT host FROM accounts WHERE did = ?)",
                StoredTakedowns::read,
                did.value());
    }

    /** Whether the host has an account, or is taken down. */
    public boolean knows(Takedown.Target host) {
        return find(host).isPresent() || accountsOn(host.name()) > 0;
    }

    public long accountsOn(String host) {
        return sql.list(
                        "SELECT count(*) FROM accounts WHERE host_taken_down IN (true, false) AND host = ?",
                        row -> row.getLong(1),
                        host)
                .get(0);
    }

    /** Accounts that are shown though they are on one of these hosts, or hidden for a host that is not among them. */
    public List<Did> atOddsWith(Collection<String> hosts, int limit) {
        return sql.list("""
                SELECT did FROM accounts WHERE NOT host_taken_down AND host = ANY (?::text[]) UNION ALL
                SELECT did FROM accounts WHERE host_taken_down AND host <> ALL (?::text[]) LIMIT ?""", row -> new Did(row.getString(1)), Sql.texts(hosts), Sql.texts(hosts), limit);
    }

    /** Every takedown, and every account's host. */
    public void forEach(Consumer<LogEntry> each) {
        sql.forEach(SELECT, row -> each.accept(read(row).entry()));
        sql.forEach(
                "SELECT did, host, host_taken_down FROM accounts WHERE host IS NOT NULL",
                row -> each.accept(hostOf(new Did(row.getString(1)), row)));
    }

    /** From a row of {@code accounts}. */
    static LogEntry.HostEntry hostOf(Did did, ResultSet row) throws SQLException {
        return new LogEntry.HostEntry(did, row.getString("host"), row.getBoolean("host_taken_down"));
    }

    private static Kept read(ResultSet row) throws SQLException {
        return new Kept(
                new Takedown.Target(row.getString(1)),
                new Takedown(row.getString(2), Datetimes.ofMicros(Sql.micros(row, 3))));
    }
}
