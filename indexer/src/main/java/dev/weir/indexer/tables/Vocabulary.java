package dev.weir.indexer.tables;

import dev.weir.lexicons.search.Typos;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.postgres.Sql;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What one batch adds to a generation's table of {@linkplain Typos#hashOf hashes} of words. With it, a search asks the index for
 * the few spellings that may exist, and not for hundreds. A hash too many does no harm, so none is ever removed.
 */
final class Vocabulary {
    private final String table;
    private final Set<Integer> hashes = new HashSet<>();

    Vocabulary(String schema) {
        table = Layout.quote(schema, Layout.VOCABULARY);
    }

    void create(Sql sql) {
        sql.execute("CREATE TABLE " + table + " (hash integer PRIMARY KEY)");
    }

    void add(List<String> lexemes) {
        for (String lexeme : lexemes) {
            if (Typos.canBeMeant(lexeme)) {
                hashes.add(Typos.hashOf(lexeme));
            }
        }
    }

    /** An indexer waits for another that has the same new word. All add theirs in order, so none can deadlock. */
    void store(Sql sql) {
        if (!hashes.isEmpty()) {
            sql.update(
                    "INSERT INTO " + table + " SELECT unnest(?::bigint[]) ON CONFLICT DO NOTHING",
                    Sql.longs(hashes.stream().sorted().toList(), Integer::longValue));
        }
    }
}
