package dev.weir.admin.console.charts;

/** What is charted. */
public enum Series {
    FRAMES("Frames", "/s", true),
    CURSOR_AGE("Behind the relay", "s", false),
    COMMITS("Commits verified", "/s", true),
    REFUSALS("Frames refused", "/s", true),
    ENTRIES("Entries written", "/s", true),
    UNFINISHED("Frames on their way", "", false),
    RECORDS("Records applied", "/s", true),
    LAG("Lag of the slowest app", "s", false),
    REQUESTS("Requests", "/s", true),
    FAILURES("Server errors", "/s", true);

    private final String title;
    private final String unit;
    private final boolean isCounter;

    Series(String title, String unit, boolean isCounter) {
        this.title = title;
        this.unit = unit;
        this.isCounter = isCounter;
    }

    public String title() {
        return title;
    }

    public String unit() {
        return unit;
    }

    /** Whether its samples are running totals, of which the chart shows the growth. */
    boolean isCounter() {
        return isCounter;
    }
}
