package dev.weir.admin.console;

import dev.weir.admin.console.charts.Series;
import java.util.List;

/**
 * One step of the pipeline.
 *
 * @param note where it runs, if not all of it runs in this process
 */
public record Stage(String name, Tone tone, String state, String note, List<Series> series) {}
