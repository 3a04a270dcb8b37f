package dev.weir.ingest;

import dev.weir.ingest.ledger.HandleSchedule;
import dev.weir.ingest.ledger.Refusals;
import dev.weir.ingest.pipeline.Intake;
import dev.weir.ingest.pipeline.Verifiers;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.postgres.Database;
import java.time.Duration;

/** What ingest does by the clock instead of by the frame. */
final class Chores {
    private static final long TIDY_INTERVAL = Duration.ofHours(1).toNanos();
    private static final int MAX_HANDLES_AT_ONCE = 500;

    private final Database database;
    private final Intake intake;
    private final Verifiers verifiers;
    private long nextTidy = System.nanoTime();

    Chores(Database database, Intake intake, Verifiers verifiers) {
        this.database = database;
        this.intake = intake;
        this.verifiers = verifiers;
        database.run(HandleSchedule::resumeInterrupted);
    }

    void run() {
        intake.want(database.call(sql -> new Catalog(sql, database.prefix()).wanted()));
        int room = MAX_HANDLES_AT_ONCE - verifiers.handleChecksWaiting();
        if (room > 0) {
            database.call(sql -> HandleSchedule.claimDue(sql, room)).forEach(verifiers::checkHandle);
        }
        if (System.nanoTime() - nextTidy >= 0) {
            database.run(Refusals::forgetOld);
            nextTidy = System.nanoTime() + TIDY_INTERVAL;
        }
    }
}
