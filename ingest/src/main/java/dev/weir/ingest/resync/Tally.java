package dev.weir.ingest.resync;

import dev.weir.atproto.syntax.RepoPath;
import dev.weir.ingest.rules.Differences;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** How a repository differed from the log, with the first few paths of each kind. For one thread. */
public final class Tally {
    private static final int MAX_EXAMPLES = 20;

    /** What the log had at a path. */
    public enum Kind {
        MISSING,
        OUTDATED,
        EXTRA;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);
    private final Map<RepoPath, Kind> examples = new LinkedHashMap<>();

    void add(Differences.Difference difference) {
        Kind kind = difference.cid() == null ? Kind.EXTRA : difference.isStored() ? Kind.OUTDATED : Kind.MISSING;
        if (counts.merge(kind, 1L, Long::sum) <= MAX_EXAMPLES) {
            examples.put(difference.path(), kind);
        }
    }

    public long count(Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }

    public long total() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    public Map<RepoPath, Kind> examples() {
        return Collections.unmodifiableMap(examples);
    }
}
