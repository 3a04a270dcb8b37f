package dev.weir.ingest.rules;

import dev.weir.storage.catalog.Wanted;

/**
 * The collections that are kept.
 *
 * @param id rises whenever one is added. An account's history is whole if its head has this id or a later one
 */
public record Coverage(Wanted wanted, long id) {}
