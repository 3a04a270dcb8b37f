package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Membership;

/** A row on its way into a table, with the block that was signed and the time that it entered the log. */
record NewRow(Row row, Bytes block, long enteredMicros) {
    Facts facts() {
        return row.facts();
    }

    NewRow in(Membership membership) {
        return new NewRow(row.with(membership, true), block, enteredMicros);
    }
}
