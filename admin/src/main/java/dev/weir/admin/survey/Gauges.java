package dev.weir.admin.survey;

/** Metrics that are measured together. */
interface Gauges {
    /** May block, and may throw. */
    void measure();

    /** Says that the last {@link #measure} failed. */
    void failed();
}
