package dev.weir.queryapi.blobs;

import dev.weir.atproto.http.DownloadLimits;
import java.time.Duration;

/**
 * What the proxy may spend.
 *
 * @param cacheBytes of disk, downloads under way included
 * @param blobBytes of one blob; at most the cache's
 * @param patience for a PDS that is silent
 */
public record BlobLimits(long cacheBytes, long blobBytes, Duration patience) {
    public static final BlobLimits USUAL = new BlobLimits(1L << 30, 100L << 20, DownloadLimits.DEFAULT.patience());

    public BlobLimits {
        blobBytes = Math.min(blobBytes, cacheBytes);
    }
}
