package dev.weir.oauth.writes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.writes.Writable;
import java.util.Optional;

/** Where a record goes, and whether it may be written. A table option that has a say in either has it here. */
record RecordRules(Writable writable, LexiconSet lexicons) {
    /** The key that the record must have, if the writer has no choice. */
    Optional<RecordKey> requiredKey(MapValue record) {
        return writable.table().verifies() ? AnRecords.keyOf(record) : writable.fixedKey();
    }

    /** Throws unless the indexer would take the record under this key, and its content would be served. */
    void check(RecordKey key, MapValue record) {
        Violation violation = writable.table().check(lexicons, key, record);
        if (violation == null && writable.table().verifies()) {
            violation = AnRecords.checkContent(record);
        }
        if (violation != null) {
            throw Refusals.invalidRecord(violation.toString());
        }
    }
}
