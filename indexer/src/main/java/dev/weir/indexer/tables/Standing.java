package dev.weir.indexer.tables;

import dev.weir.lexicons.tables.Layout;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * What an account's status, the labels and the takedowns make of a record, or of all that an account has.
 *
 * @param hidden whether it is out of every answer
 * @param sensitive whether it is in lists and counts only for a request that opts in
 * @param labelled whether a labeler has labelled the record itself, so that an answer must look its labels up
 */
record Standing(boolean hidden, boolean sensitive, boolean labelled) {
    static final String COLUMNS = "_hidden, " + Layout.SENSITIVE + ", " + Layout.LABELLED;

    static Standing read(ResultSet row) throws SQLException {
        return new Standing(
                row.getBoolean("_hidden"), row.getBoolean(Layout.SENSITIVE), row.getBoolean(Layout.LABELLED));
    }
}
