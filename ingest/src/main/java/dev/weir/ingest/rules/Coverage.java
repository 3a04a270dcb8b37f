package dev.weir.ingest.rules;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.catalog.Wanted;
import java.util.Set;

/**
 * The collections that are kept.
 *
 * @param dropped those that were once kept. The log still has records of them, which must go when they are changed
 * @param id rises whenever one is added. An account's history is whole if its head has this id or a later one
 */
public record Coverage(Wanted wanted, Set<Nsid> dropped, long id) {}
