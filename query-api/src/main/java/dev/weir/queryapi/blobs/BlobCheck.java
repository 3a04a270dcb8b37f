package dev.weir.queryapi.blobs;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.lexicons.tables.Table;
import java.util.Optional;

/** A rule by which a record can contradict a blob that it names. It is asked before anything is fetched. */
@FunctionalInterface
public interface BlobCheck {
    /** Why this record does not vouch for the bytes that hash to {@code cid}; empty if it does. */
    Optional<String> objection(Table table, MapValue record, Cid cid);
}
