package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;
import dev.weir.queryapi.reuse.Shelf;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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

    /** Unknown accounts are left out. */
    public Map<Did, Author> authors(Set<Did> dids) {
        return authors(dids, null);
    }

    Map<Did, Author> authors(Set<Did> dids, @Nullable Shelf shelf) {
        if (dids.isEmpty()) {
            return Map.of();
        }
        List<String> ids = dids.stream().map(Did::value).toList();
        Function<List<String>, List<Author>> load = wanted -> reads.list(statements.authors(wanted), this::readAuthor);
        return (shelf == null
                        ? load.apply(ids)
                        : shelf.get(Author.class, statements.scope().labels(), ids, load))
                .stream().collect(Collectors.toMap(Author::did, author -> author));
    }

    private Author readAuthor(ResultSet row) throws SQLException {
        Did did = new Did(row.getString(1));
        byte[] block = row.getBytes(3);
        Profile profile = Profile.read(block);
        Scope scope = statements.scope();
        return new Author(
                did,
                Optional.ofNullable(row.getString(2)).map(Handle::new).orElse(Handle.INVALID),
                profile,
                new ShownLabels(scope.labels())
                        .ofAuthor(row, 4, did, profile, block, scope.plan().profile()));
    }
}
