package dev.weir.admin.status;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.ingest.IngestReport;
import dev.weir.ingest.moderation.LabelerTables;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.catalog.Generation;
import dev.weir.stratos.fetch.Report;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code /status}.
 *
 * @param cursor the {@code seq} up to which everything is in the log; 0 before the first frame
 * @param isSwitching whether the API or the SQL views have yet to notice a change of the live tables
 * @param obstacles what keeps an indexer from its tables, an SQL view from following the live ones, or old ones from
 *     being dropped
 * @param warnings what is wrong with the topic's settings
 * @param stratos how fetching from each such service goes
 * @param roles those of this process
 */
public record Status(
        long cursor,
        IngestReport stream,
        Backlog backlog,
        List<App> apps,
        boolean isSwitching,
        List<String> obstacles,
        List<String> warnings,
        List<MapValue> stratos,
        List<String> roles,
        Service service) {
    /**
     * A generation.
     *
     * @param lag how many offsets of the log it has yet to apply
     * @param isStale whether it must be built afresh instead
     * @param indexers how many processes share its partitions
     * @param views the schema of its app's SQL views
     */
    public record App(
            Generation generation,
            long lag,
            boolean isStale,
            int indexers,
            @Nullable String views) {}

    /** Whether queries reflect every frame up to the cursor, and no look-up, fetch or job is queued or running. */
    public boolean caughtUp() {
        return stream.now().unfinished() == 0
                && backlog.isEmpty()
                && !isSwitching
                && stratos.stream().noneMatch(Report::awaitsContent)
                && apps.stream()
                        .allMatch(app -> app.lag() == 0
                                && !app.isStale()
                                && app.generation().state() == Generation.State.LIVE);
    }

    public MapValue toValue() {
        MapValue.Builder refusals = MapValue.builder();
        stream.refusals().forEach((reason, count) -> refusals.put(reason.label(), count));
        return MapValue.builder()
                .put("cursor", cursor)
                .put("caughtUp", caughtUp())
                .put(
                        "relay",
                        MapValue.builder()
                                .put("connected", stream.now().connected())
                                .putText("problem", stream.now().relayProblem())
                                .build())
                .put(
                        "ingest",
                        MapValue.builder()
                                .put("state", label(stream.now().phase()))
                                .put("unfinished", stream.now().unfinished())
                                .put("frames", stream.frames())
                                .put("verifiedCommits", stream.verifiedCommits())
                                .put("refusals", refusals.build())
                                .build())
                .put("backfill", backlog.toValue())
                .put(
                        "labelers",
                        backlog.labelers().stream()
                                .map(LabelerTables.Standing::toValue)
                                .toList())
                .put(
                        "jobs",
                        backlog.jobs().stream()
                                .map(job -> MapValue.builder()
                                        .put("id", job.id())
                                        .put("kind", job.kind().label())
                                        .put("done", job.done())
                                        .put("total", job.total())
                                        .build())
                                .toList())
                .put("stratos", stratos)
                .put("apps", apps.stream().map(Status::describe).toList())
                .put("warnings", warnings.stream().map(Value.Text::new).toList())
                .put("roles", roles.stream().map(Value.Text::new).toList())
                .put("obstacles", obstacles.stream().map(Value.Text::new).toList())
                .put(
                        "service",
                        MapValue.builder()
                                .putText("url", service.url())
                                .putText("did", service.did())
                                .build())
                .build();
    }

    private static MapValue describe(App app) {
        return MapValue.builder()
                .put("name", app.generation().app())
                .put("state", app.isStale() ? "stale" : label(app.generation().state()))
                .put("generation", app.generation().schema())
                .putText("schema", app.views())
                .put("lag", app.lag())
                .put("indexers", app.indexers())
                .build();
    }

    private static String label(Enum<?> state) {
        return state.name().toLowerCase(Locale.ROOT);
    }
}
