package dev.weir.storage.jobs;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** A job, as the code that does it sees it. Any thread may use it. */
public final class JobRun {
    final AtomicLong done = new AtomicLong();
    final AtomicLong total = new AtomicLong();

    private final Database database;
    private final Job job;
    private final StopSignal stop = new StopSignal();

    JobRun(Database database, Job job) {
        this.database = database;
        this.job = job;
    }

    public long id() {
        return job.id();
    }

    public MapValue request() {
        return job.request();
    }

    /** Raised when this process must give the job up. Whatever the work then returns is ignored. */
    public StopSignal stop() {
        return stop;
    }

    public void progress(long newDone, long newTotal) {
        done.set(newDone);
        total.set(newTotal);
    }

    public void report(String text, MapValue.Builder fields) {
        database.run(
                sql -> new Jobs(sql).addLine(job.id(), fields.put("text", text).build()));
    }

    /** Says that progress is now that of another step, in another unit. */
    public void stage(String label, String unit) {
        progress(0, 0);
        database.run(sql -> new Jobs(sql).clearProgress(job.id()));
        report(label, MapValue.builder().put("type", "stage").put("unit", unit));
    }

    /** The first line of this type, which an earlier run of the job may have reported. */
    public Optional<MapValue> findReport(String type) {
        for (long last = 0; ; ) {
            long after = last;
            List<Job.Line> lines = database.call(sql -> new Jobs(sql).lines(job.id(), after));
            Optional<MapValue> found = lines.stream()
                    .map(Job.Line::content)
                    .filter(line -> line.findText("type").equals(Optional.of(type)))
                    .findFirst();
            if (found.isPresent() || lines.isEmpty()) {
                return found;
            }
            last = lines.get(lines.size() - 1).number();
        }
    }

    /** Writes out the job's file, one part at a time. */
    public void copyFile(OutputStream out) throws IOException {
        for (int number = 0; ; number++) {
            int next = number;
            Optional<byte[]> part = database.call(sql -> new Jobs(sql).part(job.id(), next));
            if (part.isEmpty()) {
                return;
            }
            out.write(part.get());
        }
    }
}
