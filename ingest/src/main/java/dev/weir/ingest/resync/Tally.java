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
    private long leftOut;

    void add(Differences.Difference difference) {
        Kind kind = difference.cid() == null ? Kind.EXTRA : difference.isStored() ? Kind.OUTDATED : Kind.MISSING;
        if (counts.merge(kind, 1L, Long::sum) <= MAX_EXAMPLES) {
            examples.put(difference.path(), kind);
        }
    }

    void leaveOut(int records) {
        leftOut += records;
    }

    /** Those of the missing records that are missing still, because the account is full. */
    public long leftOut() {
        return leftOut;
    }

    /** A sentence to append to a report; empty if nothing was left out. */
    public String leftOutNote() {
        return leftOut == 0 ? "" : " Left out, since the account is at --max-account-records: " + leftOut + ".";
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
