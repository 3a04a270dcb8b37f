package dev.weir.queryapi.select;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.plan.Layout;
import dev.weir.lexicons.plan.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An app's accounts. Of two that claim one handle, the one that was verified later has it. */
public final class Directory {
    private final Sql sql;
    private final LiveApp app;

    public Directory(Sql sql, LiveApp app) {
        this.sql = sql;
        this.app = app;
    }

    private String ownerOf(String handle) {
        return "(SELECT o._author FROM %s o WHERE o.handle = %s ORDER BY o.handle_verified_ms DESC, o._author DESC LIMIT 1)"
                .formatted(app.table(Layout.ACCOUNTS), handle);
    }

    /** Looks in the index only. Unknown handles are left out. */
    public Map<Handle, Did> resolve(Set<Handle> handles) {
        Map<Handle, Did> owners = new HashMap<>();
        if (!handles.isEmpty()) {
            sql.forEach(
                    "SELECT h, " + ownerOf("h") + " FROM unnest(?::text[]) h",
                    row -> {
                        if (row.getString(2) != null) {
                            owners.put(new Handle(row.getString(1)), new Did(row.getString(2)));
                        }
                    },
                    Sql.texts(handles));
        }
        return owners;
    }

    Map<Did, Author> authors(Set<Did> dids) {
        if (dids.isEmpty()) {
            return Map.of();
        }
        return sql
                .list(
                        "SELECT a._author, CASE a._author WHEN %s THEN a.handle END, %s FROM %s a WHERE a._author = ANY (?::text[])"
                                .formatted(ownerOf("a.handle"), profileRecord(), app.table(Layout.ACCOUNTS)),
                        Directory::readAuthor,
                        Sql.texts(dids))
                .stream()
                .collect(Collectors.toMap(Author::did, author -> author));
    }

    private String profileRecord() {
        Table profile = app.plan().profile();
        // An NSID holds only letters, digits, dots and hyphens.
        return profile == null
                ? "NULL::bytea"
                : "(SELECT p._record FROM %s p WHERE p._uri = 'at://' || a._author || '/%s/self' AND NOT p._hidden)"
                        .formatted(app.table(profile.sqlName()), profile.collection());
    }

    private static Author readAuthor(ResultSet row) throws SQLException {
        return new Author(
                new Did(row.getString(1)),
                Optional.ofNullable(row.getString(2)).map(Handle::new).orElse(Handle.INVALID),
                Optional.ofNullable(row.getBytes(3))
                        .flatMap(block -> DagCbor.decodeMap(Bytes.wrap(block)).findText("displayName"))
                        .filter(name -> !name.isBlank())
                        .orElse(null));
    }
}
