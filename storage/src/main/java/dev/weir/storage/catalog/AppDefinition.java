package dev.weir.storage.catalog;

import java.util.Map;

/**
 * What is stored of an app: its files, and the little that roles which do not compile them need to know.
 *
 * @param isBundled whether these are Weir's own files, which a later Weir may replace unasked
 * @param files their text by their path
 */
public record AppDefinition(
        String name,
        String namespace,
        boolean isBundled,
        String fingerprint,
        Wanted wanted,
        Map<String, String> files) {}
