package dev.weir.queryapi.reuse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Policy;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Rows within a number of bytes. Once it is half full, it takes only a row that is offered twice in a short while. Taking
 * every row of a walk through a long list would have the collector copy each into the old generation, only to die there.
 */
final class KeptRows {
    private static final int REMEMBERED = 1024;

    private final Cache<Shelves.Key, Shelves.Kept> rows;
    private final Policy.Eviction<Shelves.Key, Shelves.Kept> size;
    private final AtomicIntegerArray refused = new AtomicIntegerArray(REMEMBERED);
    private final long freeBytes;
    private volatile boolean isChoosy;

    KeptRows(long maxBytes) {
        rows = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .<Shelves.Key, Shelves.Kept>weigher((key, kept) -> kept.bytes())
                .executor(Runnable::run)
                .build();
        size = rows.policy().eviction().orElseThrow();
        freeBytes = maxBytes / 2;
    }

    Shelves.@Nullable Kept find(Shelves.Key key) {
        return rows.getIfPresent(key);
    }

    void offer(Shelves.Key key, Shelves.Kept kept) {
        int hash = key.hashCode();
        if (!isChoosy
                || rows.asMap().containsKey(key)
                || refused.getAndSet(Math.floorMod(hash ^ hash >>> Short.SIZE, REMEMBERED), hash) == hash) {
            rows.put(key, kept);
            isChoosy = isChoosy || size.weightedSize().orElseThrow() > freeBytes;
        }
    }

    void clear() {
        rows.invalidateAll();
        isChoosy = false;
    }
}
