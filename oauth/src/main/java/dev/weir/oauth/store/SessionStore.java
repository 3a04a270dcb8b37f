package dev.weir.oauth.store;

import dev.weir.oauth.client.ClientKeys;
import dev.weir.oauth.client.Grant;
import dev.weir.oauth.client.Party;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The table of sessions. Times are the database's, so the instances' clocks need not agree. */
public final class SessionStore {
    /** A lease that is not extended for this long may be taken by another. */
    public static final Duration LEASE = Duration.ofSeconds(10);

    private static final int MAX_PER_ACCOUNT = 50;

    /** What is sealed. */
    record Content(Grant grant, List<String> apps) {}

    private final Database reading;
    private final Database writing;
    private final SealedJson<Content> sealed;
    private final ClientKeys clientKeys;
    private volatile @Nullable String tag;

    /** Both pools must be on the primary server. */
    public SessionStore(Database reading, Database writing, Keyring keys, ClientKeys clientKeys) {
        this.reading = reading;
        this.writing = writing;
        this.clientKeys = clientKeys;
        sealed = new SealedJson<>(Content.class, keys, "oauth session");
    }

    /** Tells these sessions from those of any other database. */
    public String tag() {
        String known = tag;
        if (known == null) {
            known = reading.call(sql -> sql.list("SELECT tag FROM cookie_tag", row -> row.getString(1)))
                    .get(0);
            tag = known;
        }
        return known;
    }

    /** An account that has too many loses its oldest. */
    public void add(String id, Grant grant, List<String> apps, Duration life) {
        String did = grant.identity().did().value();
        writing.run(sql -> {
            sql.update(
                    "INSERT INTO sessions (id, did, sealed, expires_at) VALUES (?, ?, ?, now() + ? * interval '1 second')",
                    id,
                    did,
                    sealed.seal(new Content(grant, apps), id),
                    life.toSeconds());
            sql.update(
                    "DELETE FROM sessions WHERE id = ANY (ARRAY(SELECT id FROM sessions WHERE did = ? ORDER BY expires_at DESC OFFSET ?))",
                    did,
                    MAX_PER_ACCOUNT);
        });
    }

    /** Throws an {@link UnreadableException} for one that this instance cannot use. */
    public Optional<Session> find(String id) {
        return reading.call(sql -> sql.first(
                "SELECT version, sealed, expires_at, holder IS NOT NULL FROM sessions WHERE id = ? AND expires_at > now()",
                row -> read(id, row),
                id));
    }

    private Session read(String id, ResultSet row) throws SQLException {
        Content content = sealed.open(row.getBytes(2), id);
        Party party = content.grant().party();
        if (!clientKeys.canSignFor(party)) {
            throw new UnreadableException("it began with the key " + party.keyId() + ", which the secret file lacks");
        }
        return new Session(
                id,
                row.getLong(1),
                content.grant(),
                content.apps(),
                row.getObject(3, OffsetDateTime.class).toInstant(),
                row.getBoolean(4));
    }

    /** Returns its grant as it was at that moment, if there is one that can be revoked. */
    public Optional<Grant> remove(String id) {
        Optional<byte[]> removed = writing.call(
                sql -> sql.first("DELETE FROM sessions WHERE id = ? RETURNING sealed", row -> row.getBytes(1), id));
        try {
            return removed.map(bytes -> sealed.open(bytes, id).grant())
                    .filter(grant -> clientKeys.canSignFor(grant.party()));
        } catch (UnreadableException e) {
            return Optional.empty();
        }
    }

    /** Does nothing if it has been refreshed since it was read. */
    public void removeUnlessChanged(Session session) {
        change("DELETE FROM sessions WHERE id = ? AND version = ?", session.id(), session.version());
    }

    /** Takes the sole right to refresh. If it succeeds, the stored tokens are still those of {@code session}. */
    public boolean lease(Session session, String holder) {
        return change(
                "UPDATE sessions SET holder = ?, lease_until = now() + ? * interval '1 second'"
                        + " WHERE id = ? AND version = ? AND (holder IS NULL OR lease_until < now())",
                holder,
                LEASE.toSeconds(),
                session.id(),
                session.version());
    }

    /** False if the holder has lost it. */
    public boolean extend(Session session, String holder) {
        return change(
                "UPDATE sessions SET lease_until = now() + ? * interval '1 second' WHERE id = ? AND holder = ?",
                LEASE.toSeconds(),
                session.id(),
                holder);
    }

    public void release(Session session, String holder) {
        change("UPDATE sessions SET holder = NULL WHERE id = ? AND holder = ?", session.id(), holder);
    }

    /** Ends the lease too. It does not ask who holds that: whoever has got new tokens has the only good ones. */
    public void save(Session session, Grant refreshed) {
        change(
                "UPDATE sessions SET sealed = ?, version = version + 1, holder = NULL WHERE id = ? AND version = ?",
                sealed.seal(new Content(refreshed, session.apps()), session.id()),
                session.id(),
                session.version());
    }

    public void removeExpired() {
        change(
                "DELETE FROM sessions WHERE id = ANY (ARRAY(SELECT id FROM sessions WHERE expires_at <= now() LIMIT 10000))");
    }

    private boolean change(String statement, Object... values) {
        return writing.call(sql -> sql.update(statement, values)) > 0;
    }
}
