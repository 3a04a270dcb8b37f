package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;
import dev.weir.queryapi.sql.Statements;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An app's accounts. */
public record Directory(Reads reads, Statements statements) {
    /** Looks in the index only. Unknown handles are left out. */
    public Map<Handle, Did> resolve(Set<Handle> handles) {
        Map<Handle, Did> owners = new HashMap<>();
        if (!handles.isEmpty()) {
            reads.list(
                            statements.owners(handles),
                            row -> Map.entry(new Handle(row.getString(1)), Optional.ofNullable(row.getString(2))))
                    .forEach(found -> found.getValue().ifPresent(did -> owners.put(found.getKey(), new Did(did))));
        }
        return owners;
    }

    Map<Did, Author> authors(Set<Did> dids) {
        if (dids.isEmpty()) {
            return Map.of();
        }
        return reads.list(statements.authors(dids), Directory::readAuthor).stream()
                .collect(Collectors.toMap(Author::did, author -> author));
    }

    private static Author readAuthor(ResultSet row) throws SQLException {
        return new Author(
                new Did(row.getString(1)),
                Optional.ofNullable(row.getString(2)).map(Handle::new).orElse(Handle.INVALID),
                Profile.read(row.getBytes(3)));
    }
}
