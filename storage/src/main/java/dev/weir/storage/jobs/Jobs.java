package dev.weir.storage.jobs;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The table of jobs, within one transaction. */
public record Jobs(Sql sql) {
    /** The most that one part of a file may have. */
    public static final int PART_BYTES = 1024 * 1024;

    private static final String COLUMNS = "id, kind, request, state, done, total, summary";
    private static final String LEASE = "now() + interval '4 seconds'";
    private static final int LINES_AT_ONCE = 1000;

    public long add(Job.Kind kind, MapValue request, Job.State state) {
        return sql.list(
                        "INSERT INTO jobs (kind, request, state) VALUES (?, ?, ?) RETURNING id",
                        row -> row.getLong(1),
                        kind.label(),
                        DagCbor.encode(request).toArray(),
                        state.label())
                .get(0);
    }

    public Optional<Job> find(long id) {
        return sql.first("SELECT " + COLUMNS + " FROM jobs WHERE id = ?", Jobs::read, id);
    }

    /** Those that are queued or running. */
    public List<Job> open() {
        return sql.list(
                "SELECT " + COLUMNS + " FROM jobs WHERE state IN ('queued', 'running') ORDER BY id", Jobs::read);
    }

    /** Those that are queued or running, and then those that have ended, each with the newest first. */
    public List<Job> latest(int limit) {
        return sql.list(
                "SELECT " + COLUMNS + " FROM jobs WHERE state <> 'uploading'"
                        + " ORDER BY state IN ('done', 'failed'), id DESC LIMIT ?",
                Jobs::read,
                limit);
    }

    /** Those that were started after this one, and have not failed. */
    public List<Job> after(long id) {
        return sql.list(
                "SELECT " + COLUMNS + " FROM jobs WHERE id > ? AND state NOT IN ('uploading', 'failed')",
                Jobs::read,
                id);
    }

    /** The next lines, or none if there are no more yet. */
    public List<Job.Line> lines(long id, long after) {
        return sql.list(
                "SELECT n, line FROM job_lines WHERE job = ? AND n > ? ORDER BY n LIMIT " + LINES_AT_ONCE,
                row -> new Job.Line(row.getLong(1), DagCbor.decodeMap(Bytes.wrap(row.getBytes(2)))),
                id,
                after);
    }

    public void storePart(long id, int number, Bytes content) {
        sql.update(
                "INSERT INTO job_parts VALUES (?, ?, ?) ON CONFLICT (job, n) DO UPDATE SET content = excluded.content",
                id,
                number,
                content.toArray());
    }

    public void endUpload(long id) {
        sql.update("UPDATE jobs SET state = 'queued' WHERE id = ? AND state = 'uploading'", id);
    }

    Optional<byte[]> part(long id, int number) {
        return sql.first("SELECT content FROM job_parts WHERE job = ? AND n = ?", row -> row.getBytes(1), id, number);
    }

    /** Takes the oldest job of these kinds that nobody holds. One whose runner has died begins again. */
    Optional<Job> claim(Set<Job.Kind> kinds, String runner, Set<Long> except) {
        return sql.first(
                """
                UPDATE jobs SET state = 'running', runner = ?, lease_until = %s
                WHERE id = (SELECT id FROM jobs
                            WHERE state IN ('queued', 'running') AND lease_until < now() AND kind = ANY (?::text[])
                              AND id <> ALL (?::bigint[])
                            ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED)
                RETURNING %s""".formatted(LEASE, COLUMNS),
                Jobs::read,
                runner,
                Sql.texts(kinds, Job.Kind::label),
                Sql.longs(except, id -> id));
    }

    /** Returns false if another runner has taken the job. */
    boolean renew(long id, String runner, long done, long total) {
        return sql.update(
                        "UPDATE jobs SET lease_until = " + LEASE + ", done = ?, total = ? WHERE id = ? AND runner = ?",
                        done,
                        total,
                        id,
                        runner)
                > 0;
    }

    void clearProgress(long id) {
        sql.update("UPDATE jobs SET done = 0, total = 0 WHERE id = ?", id);
    }

    /** Locks the job, so that lines appear in the order of their numbers. */
    void addLine(long id, MapValue line) {
        sql.update(
                "INSERT INTO job_lines (job, line) SELECT id, ? FROM (SELECT id FROM jobs WHERE id = ? FOR NO KEY UPDATE) j",
                DagCbor.encode(line).toArray(),
                id);
    }

    void end(long id, Job.Ending ending) {
        sql.update(
                "UPDATE jobs SET state = ?, summary = ? WHERE id = ?",
                (ending.succeeded() ? Job.State.DONE : Job.State.FAILED).label(),
                Quoting.oneLine(ending.summary(), 2000),
                id);
        sql.update("DELETE FROM job_parts WHERE job = ?", id);
    }

    /** Ended jobs stay for a week, and abandoned uploads for an hour. */
    public void forgetOld() {
        sql.update("""
                DELETE FROM jobs WHERE state IN ('done', 'failed') AND created_at < now() - interval '7 days'
                  OR state = 'uploading' AND created_at < now() - interval '1 hour'""");
    }

    private static Job read(ResultSet row) throws SQLException {
        return new Job(
                row.getLong(1),
                Job.Kind.ofLabel(row.getString(2)).orElseThrow(),
                DagCbor.decodeMap(Bytes.wrap(row.getBytes(3))),
                Job.State.valueOf(row.getString(4).toUpperCase(Locale.ROOT)),
                row.getLong(5),
                row.getLong(6),
                row.getString(7));
    }
}
