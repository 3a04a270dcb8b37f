package dev.weir.admin.apps;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.indexer.fit.FitCheck;
import dev.weir.indexer.generations.Installer;
import dev.weir.indexer.tables.BuiltApp;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One {@code weir apply}: says what changes and how the stored records fit, installs the app, and waits until it is
 * served with its history. Begun again after a crash, it only waits, so it never undoes what has been installed since.
 */
final class ApplyJob {
    private static final Duration INTERVAL = Duration.ofMillis(100);
    private static final String INSTALLED = "installed";

    private final Database database;
    private final Log log;
    private final HistoryWait history;
    private final JobRun run;
    private final AppPlan plan;

    /** Whether each generation, at each revision, has this job's files. */
    private final Map<Generation, Boolean> isOurs = new HashMap<>();

    ApplyJob(Database database, Log log, HistoryWait history, JobRun run) throws IOException {
        this.database = database;
        this.log = log;
        this.history = history;
        this.run = run;
        ByteArrayOutputStream upload = new ByteArrayOutputStream();
        run.copyFile(upload);
        plan = AppCompiler.compile(
                new AppFiles(run.request().text("app"), Catalog.decodeFiles(Bytes.wrap(upload.toByteArray()))));
    }

    Job.Ending run() {
        try {
            Optional<Job.Ending> early = run.findReport(INSTALLED).isEmpty() ? install() : Optional.empty();
            return early.orElseGet(this::follow);
        } catch (AppException e) {
            return new Job.Ending(false, "Nothing was changed: " + e.getMessage());
        } catch (StorageException e) {
            if (!e.isRefusal()) {
                throw e; // and the job begins again when the server is back
            }
            return new Job.Ending(false, Supervisor.describe(e));
        }
    }

    /** Empty if there is something to wait for. */
    private Optional<Job.Ending> install() {
        Installer installer = new Installer(database);
        installer.requireNamespace(plan);
        List<BuiltApp> live = current().stream()
                .filter(generation -> generation.state() == Generation.State.LIVE)
                .sorted(Comparator.comparing(generation -> !generation.app().equals(plan.name())))
                .flatMap(generation -> BuiltApp.load(database, generation).stream())
                .toList();
        AppPlan before = live.stream()
                .map(BuiltApp::plan)
                .filter(other -> other.name().equals(plan.name()))
                .findFirst()
                .orElse(null);
        AppChanges.between(before, plan).forEach(change -> run.report(change.describe(), change.toValue()));
        new FitCheck(database, plan, run.stop(), run::progress)
                .measure(live)
                .forEach(fit -> run.report(fit.describe(), fit.toValue().put("type", "fit")));
        if (run.request().bool("dryRun") || run.stop().isRaised()) {
            return Optional.of(new Job.Ending(true, "A dry run: nothing was changed. " + outlook(before)));
        } else if (AppJobs.isOvertaken(database, run)) {
            return Optional.of(AppJobs.overtaken(plan.name()));
        }
        installer.installBeside(plan);
        run.report(
                outlook(before),
                MapValue.builder()
                        .put("type", INSTALLED)
                        .put("app", plan.name())
                        .put("rebuilds", rebuilds(before))
                        .put(
                                "newCollections",
                                gained(before).map(Value.Text::new).toList()));
        return Optional.empty();
    }

    private boolean rebuilds(@Nullable AppPlan before) {
        return before == null || !before.fingerprint().equals(plan.fingerprint());
    }

    private String outlook(@Nullable AppPlan before) {
        if (before == null) {
            return plan.name() + " is a new app, whose tables must be built from the log.";
        } else if (rebuilds(before)) {
            return "The change needs new tables, built from the log while the old ones are served.";
        }
        return before.files().equals(plan.files())
                ? "These are the files that " + plan.name() + " is served by already."
                : "The change needs no new tables.";
    }

    /** The collections that the app had no table for, or only a companion's. */
    private Stream<String> gained(@Nullable AppPlan before) {
        return plan.tables().stream()
                .filter(table -> before == null
                        || before.tables().stream()
                                .noneMatch(old -> old.collection().equals(table.collection())
                                        && (table.companion() || !old.companion())))
                .map(table -> table.collection().value())
                .distinct();
    }

    private Job.Ending follow() {
        if (!awaitLive()) {
            return AppJobs.overtaken(plan.name());
        }
        ViewReport.await(database, run, plan.name());
        Set<Nsid> gained =
                run.findReport(INSTALLED).orElseThrow().require("newCollections", Value.Array.class).items().stream()
                        .map(name -> new Nsid(((Value.Text) name).value()))
                        .collect(Collectors.toSet());
        String summary = plan.name() + " has been applied, and is served.";
        return new Job.Ending(true, gained.isEmpty() ? summary : summary + " " + history.await(run, gained));
    }

    /** False if other files have taken the place of this job's. */
    private boolean awaitLive() {
        List<Long> ends = log.endOffsets();
        long total = ReaderOffsets.lag(List.of(), ends);
        boolean isFirst = true;
        do {
            Optional<Generation> ours =
                    current().stream().filter(this::hasOurFiles).findFirst();
            if (ours.isEmpty() || isServed(ours.get())) {
                return ours.isPresent();
            } else if (isFirst && ours.get().state() == Generation.State.BUILDING) {
                run.stage("Building the tables of " + plan.name(), "entries");
                isFirst = false;
            }
            List<Long> offsets =
                    database.call(sql -> ReaderOffsets.offsets(sql, ours.get().reader()));
            run.progress(total - ReaderOffsets.lag(offsets, ends), total);
        } while (run.stop().pause(INTERVAL));
        return false;
    }

    /** A companion that stops being one needs no new tables, so they can be live before ingest has noticed. */
    private boolean isServed(Generation generation) {
        return generation.state() == Generation.State.LIVE
                && database.call(sql -> new Catalog(sql, database.prefix()).isFed(generation));
    }

    private boolean hasOurFiles(Generation generation) {
        return generation.app().equals(plan.name())
                && isOurs.computeIfAbsent(
                        generation,
                        unused -> database.call(sql -> new Catalog(sql, database.prefix()).files(generation))
                                .equals(plan.files().files()));
    }

    private List<Generation> current() {
        return database.call(sql -> new Catalog(sql, database.prefix()).current());
    }
}
