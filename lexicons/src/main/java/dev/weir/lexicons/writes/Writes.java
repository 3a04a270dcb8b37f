package dev.weir.lexicons.writes;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Schema;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an app lets a signed-in viewer write. None of it bears on what is stored.
 *
 * @param sets the published permission sets that it asks for in place of single scopes, each with its entries
 */
public record Writes(List<Writable> tables, Uploads uploads, Map<Nsid, Schema.PermissionSetType> sets) {
    /** What follows the namespace in the NSID of the procedure for uploads. */
    public static final String UPLOAD = "uploadBlob";

    /** Finds a table by its part of a procedure's NSID, or by its name. */
    public Optional<Writable> find(String name) {
        String segment = Writable.segmentOf(name);
        return tables.stream().filter(table -> table.segment().equals(segment)).findFirst();
    }

    /** What follows the namespace in the NSID of each procedure. */
    public List<String> procedures() {
        return Stream.concat(
                        tables.stream()
                                .flatMap(table -> table.actions().stream().map(table::procedure)),
                        uploads.isEmpty() ? Stream.empty() : Stream.of(UPLOAD))
                .toList();
    }
}
