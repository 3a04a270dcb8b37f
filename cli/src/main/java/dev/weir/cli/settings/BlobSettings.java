package dev.weir.cli.settings;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.queryapi.blobs.BlobLimits;
import java.util.List;

/** The options of the blob proxy. */
final class BlobSettings {
    private static final BlobLimits USUAL = BlobLimits.USUAL;
    private static final long LEAST_CACHE = 64 * 1024;

    private static final Option<Long> CACHE_SIZE = Option.single(
            "--blob-cache-size",
            "SIZE",
            BlobSettings::cacheSize,
            "The disk that each API process may fill with blobs. Default: 1GiB.");
    private static final Option<Long> MAX_SIZE = Option.single(
            "--max-blob-size",
            "SIZE",
            text -> Parsers.size(text, 1L << 40),
            "The largest blob that is served, if the cache has room for it. Default: 100MiB.");

    static final List<Option<?>> OPTIONS = List.of(CACHE_SIZE, MAX_SIZE);

    private BlobSettings() {}

    static BlobLimits read(Given given) {
        return new BlobLimits(
                given.find(CACHE_SIZE).orElse(USUAL.cacheBytes()),
                given.find(MAX_SIZE).orElse(USUAL.blobBytes()),
                USUAL.patience());
    }

    private static long cacheSize(String text) {
        long bytes = Parsers.size(text, 1L << 40);
        if (bytes < LEAST_CACHE) {
            throw new IllegalArgumentException(
                    "every blob is checked on disk before it is sent, so give at least 64KiB");
        }
        return bytes;
    }
}
