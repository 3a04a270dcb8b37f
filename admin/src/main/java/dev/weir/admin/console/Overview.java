package dev.weir.admin.console;

import dev.weir.admin.console.charts.History;
import dev.weir.admin.console.charts.Series;
import dev.weir.admin.console.figures.Census;
import dev.weir.admin.console.figures.Measured;
import dev.weir.admin.console.figures.RefusalCount;
import dev.weir.admin.quarantine.TableSummary;
import dev.weir.admin.status.Status;
import dev.weir.indexer.fit.Failure;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.jobs.Job;
import java.util.Comparator;
import java.util.List;

/** The console's first page. Each part is measured apart, so that one server's outage leaves the others to be seen. */
public record Overview(
        Pipeline pipeline,
        History history,
        Measured<Status> status,
        Measured<List<Job>> jobs,
        Measured<Census> census,
        Measured<List<RefusalCount>> refusals,
        Measured<List<TableSummary>> quarantine) {
    private static final double BEHIND_SECONDS = 10;
    private static final long BEHIND_OFFSETS = 10_000;
    private static final int GROUPS_SHOWN = 6;

    /** How it stands, in a few words. */
    public record Headline(Tone tone, String text) {}

    /** Records that one table refused for one reason. */
    public record Quarantined(String table, Failure failure) {}

    /** On a busy stream {@link Status#caughtUp} flickers, so this allows for what is always on its way. */
    public Headline headline() {
        Status now = status.value();
        if (now == null) {
            String unknown = pipeline.isKafkaDown() ? "Kafka does not answer" : "The status is unknown";
            return new Headline(Tone.BAD, pipeline.isPostgresDown() ? "PostgreSQL does not answer" : unknown);
        } else if (!pipeline.problems().isEmpty()) {
            return new Headline(Tone.BAD, "Weir needs attention");
        }
        boolean isBehind = history.chart(Series.CURSOR_AGE).now() > BEHIND_SECONDS
                || history.chart(Series.LAG).now() > BEHIND_SECONDS
                || now.apps().stream()
                        .anyMatch(
                                app -> app.generation().state() == Generation.State.LIVE && app.lag() > BEHIND_OFFSETS);
        return isBehind
                ? new Headline(Tone.BUSY, "Weir is catching up")
                : new Headline(Tone.GOOD, "Weir is keeping up");
    }

    /** The largest groups of all tables. */
    public List<Quarantined> mostQuarantined() {
        return quarantine.find().orElse(List.of()).stream()
                .flatMap(table -> table.groups().stream().map(group -> new Quarantined(table.name(), group)))
                .sorted(Comparator.comparingLong(group -> -group.failure().count()))
                .limit(GROUPS_SHOWN)
                .toList();
    }
}
