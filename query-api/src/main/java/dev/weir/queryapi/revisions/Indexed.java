package dev.weir.queryapi.revisions;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.tables.Layout;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Fragment;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The commits of one account that an app's tables have: all up to {@code whole}, which may be empty, and a later run.
 * Those in between come with a resync.
 */
public record Indexed(String whole, Tid earliest, Tid latest) {
    public boolean has(Tid rev) {
        return rev.value().compareTo(whole) <= 0 || (!earliest.isAfter(rev) && !rev.isAfter(latest));
    }

    /** In one statement. An account of which the tables have no commit is left out. */
    public static Map<Did, Indexed> read(Reads reads, LiveApp app, Collection<Did> accounts) {
        Fragment statement = Fragment.of(
                "SELECT _author, whole, earliest, latest FROM %s WHERE _author = ANY (%s)",
                app.table(Layout.REVISIONS), Fragment.texts(":dids", accounts));
        return reads
                .list(
                        statement,
                        row -> Map.entry(
                                new Did(row.getString(1)),
                                new Indexed(row.getString(2), new Tid(row.getString(3)), new Tid(row.getString(4)))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
