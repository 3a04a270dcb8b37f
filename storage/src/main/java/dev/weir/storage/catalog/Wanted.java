package dev.weir.storage.catalog;

import dev.weir.atproto.syntax.Nsid;
import java.util.Set;

/**
 * The collections that apps have tables for.
 *
 * @param collections those that make Weir follow an account
 * @param companions those that are kept only for accounts which it follows anyway
 */
public record Wanted(Set<Nsid> collections, Set<Nsid> companions) {
    public boolean contains(Nsid collection) {
        return collections.contains(collection) || companions.contains(collection);
    }
}
