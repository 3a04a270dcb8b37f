package dev.weir.bench.report;

import org.jspecify.annotations.Nullable;

/** What the table has, in its order. A row without a target is there to explain the next. */
public enum Row {
    APP_BASELINE("App mix: the baseline", "commits/s"),
    APP_RATE("App mix: Weir, from socket to queryable row", "commits/s"),
    APP_RATIO("App mix", "× the baseline", Target.atLeast(40)),
    NETWORK_BASELINE("Network mix: the baseline", "commits/s"),
    NETWORK_RATE("Network mix: Weir", "commits/s"),
    NETWORK_RATIO("Network mix", "× the baseline", Target.atLeast(4)),
    UNWANTED("Frames that no app wants", "frames/s", Target.atLeast(100_000)),
    BACKFILL("Backfill", "records/s", Target.atLeast(20_000)),
    REPLAY("Replay", "records/s", Target.atLeast(35_000)),
    DELAY("Frame to queryable at 1,000 commits/s, p99", "ms", Target.under(100)),
    LIST_RATE("getLatestTracks", "requests/s", Target.atLeast(1000)),
    LIST_TIME("getLatestTracks at 500/s, p99", "ms", Target.under(25)),
    OTHER_TIME("The slowest other query at 100/s, p99", "ms", Target.under(50)),
    QUIET_SEARCH_TIME("The slowest search at 25/s, p99", "ms"),
    SEARCH_TIME("The slowest search at 100/s, p99", "ms", Target.under(50)),
    LIST_BESIDE_INGEST("getLatestTracks beside ingest, p99", "× as long", Target.under(2)),
    MIX_BESIDE_INGEST("Other queries beside ingest, p99", "× as long", Target.under(2)),
    MORE_COMMITS("A commit, with 10× the commits and accounts", "× the cost", Target.under(1.5)),
    MORE_ROWS("A record, with 10× the rows and accounts", "× the cost", Target.under(1.5)),
    MORE_ROWS_LISTED("A page, with 10× the rows and accounts", "× the cost", Target.under(1.5)),
    HEAP_BY_COMMITS("Live heap, with 10× the commits and accounts", "× as large", Target.under(1.2)),
    HEAP_BY_ROWS("Live heap, with 10× the rows and accounts", "× as large", Target.under(1.2)),
    BESIDE_NOTHING("Others' delay, at worst: undisturbed", "ms"),
    BESIDE_HOT_TRACK("Others' delay beside a hot track", "ms", Target.under(1000)),
    BESIDE_LARGE_ACCOUNT("Others' delay beside a large account", "ms", Target.under(1000)),
    LARGE_ACCOUNT("Until all of that account is hidden, or back", "s"),
    STREAM_MEMORY("Memory under the app mix", "MB", Target.under(1500)),
    QUERY_MEMORY("Memory under queries and ingest", "MB", Target.under(1500)),
    START("Start to first answer", "s", Target.under(8));

    /** A floor or a ceiling. */
    record Target(double value, boolean isFloor) {
        static Target atLeast(double value) {
            return new Target(value, true);
        }

        static Target under(double value) {
            return new Target(value, false);
        }

        /** 1 at the target, and more where the figure is better. */
        double shareOf(double figure) {
            return isFloor ? figure / value : value / figure;
        }
    }

    final String label;
    final String unit;

    @SuppressWarnings("ImmutableEnumChecker") // it is a record of two numbers
    final @Nullable Target target;

    Row(String label, String unit) {
        this(label, unit, null);
    }

    Row(String label, String unit, @Nullable Target target) {
        this.label = label;
        this.unit = unit;
        this.target = target;
    }
}
