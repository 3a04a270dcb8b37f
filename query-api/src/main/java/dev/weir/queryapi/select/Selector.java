package dev.weir.queryapi.select;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.search.Search;
import dev.weir.queryapi.sql.Cursor;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds which rows an answer has, without loading them. */
public record Selector(Reads reads, Statements statements) {
    /** The largest integer that a JavaScript client reads exactly. A sum stops there. */
    private static final BigDecimal MAX_SAFE_INTEGER = BigDecimal.valueOf((1L << 53) - 1);

    /** A key and its count. {@code scanned} is the same for all the groups of an answer: the rows that were read. */
    public record Group(Value key, long count, long scanned) {}

    /** A search takes a statement for each rank until it has enough, so slips are looked for only if the page is short. */
    public List<Cursor> places(List<Query.Branch> branches, @Nullable Cursor after, int limit) {
        List<Selection.Sort> order = branches.get(0).selection().order();
        List<Cursor> places = new ArrayList<>();
        for (Search.Rank rank : statements.ranksOf(branches)) {
            if (places.size() < limit
                    && (after == null || rank.compareTo(after.rank()) >= 0)
                    && (rank != Search.Rank.TYPO || findSlips(branches))) {
                Cursor start = after != null && after.rank() == rank ? after : null;
                places.addAll(reads.list(
                        statements.page(branches, rank, start, limit - places.size()),
                        row -> Cursor.read(row, rank, order)));
            }
        }
        return places;
    }

    /** Narrows each search to the spellings that the tables may have. Returns whether any are left. */
    private boolean findSlips(List<Query.Branch> branches) {
        Scope scope = statements.scope();
        List<Operand> texts = branches.stream()
                .flatMap(branch -> branch.selection().rows().search().stream())
                .map(Filter.Matches::text)
                .distinct()
                .toList();
        for (Operand text : texts) {
            Fragment known = statements.knownSpellings(scope.search(text).spellingHashes());
            scope.narrow(text, Set.copyOf(reads.list(known, row -> row.getInt(1))));
        }
        return texts.stream().anyMatch(text -> scope.search(text).hasSlips());
    }

    public long tally(Tally tally) {
        return reads.list(statements.tally(tally), row -> readNumber(row, 1)).get(0);
    }

    public List<Group> groups(Grouping grouping, int limit) {
        SqlType type = grouping.keyType().sqlType();
        return reads.list(
                statements.groups(grouping, limit),
                row -> new Group(Cursor.readValue(row, 1, type), row.getLong(2), row.getLong(3)));
    }

    static long readNumber(ResultSet row, int column) throws SQLException {
        return row.getBigDecimal(column)
                .min(MAX_SAFE_INTEGER)
                .max(MAX_SAFE_INTEGER.negate())
                .longValue();
    }
}
