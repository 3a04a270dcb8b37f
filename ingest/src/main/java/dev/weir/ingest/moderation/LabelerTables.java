package dev.weir.ingest.moderation;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How far each labeler has been read, how it is doing, and which of its labels were refused. */
public record LabelerTables(Sql sql) {
    private static final int REFUSALS_KEPT = 1000;

    /** How a labeler is being read. The labels are stored. */
    public enum State {
        CONNECTING,
        STREAMING,
        /** It has no stream, and is asked for its labels every few seconds. */
        POLLING,
        DOWN;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One of the labelers.
     *
     * @param seq the last message of its stream that is in the log
     * @param queryCursor the same for {@code queryLabels}; empty at the start
     */
    public record Standing(
            Did did,
            long seq,
            String queryCursor,
            String state,
            @Nullable String problem) {
        public MapValue toValue() {
            return MapValue.builder()
                    .putText("did", did)
                    .put("state", state)
                    .put("cursor", seq)
                    .putText("problem", problem)
                    .build();
        }
    }

    /** A label that was not taken. Its subject is empty where that is what is wrong with it. */
    public record Refusal(String subject, Did labeler, LabelOutcome reason, String detail) {}

    /** Others keep their cursors, for the day that they are named again. */
    void choose(Set<Did> labelers) {
        sql.update("UPDATE labelers SET state = NULL, problem = NULL");
        sql.update("""
                INSERT INTO labelers (did, state) SELECT unnest(?::text[]), 'connecting'
                ON CONFLICT (did) DO UPDATE SET state = excluded.state""", Sql.texts(labelers));
    }

    /** Those that the last ingest to start was given. */
    public List<Standing> chosen() {
        return sql.list(
                "SELECT did, seq, query_cursor, state, problem FROM labelers WHERE state IS NOT NULL ORDER BY did",
                row -> new Standing(
                        new Did(row.getString(1)),
                        row.getLong(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5)));
    }

    void report(Did labeler, State state, @Nullable String problem) {
        sql.update(
                "UPDATE labelers SET state = ?, problem = ? WHERE did = ?",
                state.label(),
                problem == null ? null : Quoting.oneLine(problem, 1000),
                labeler.value());
    }

    /** Call it once all of the page is in the log. */
    void pass(Did labeler, LabelPage page, List<Refusal> refusals) {
        sql.update(
                "UPDATE labelers SET seq = coalesce(?::bigint, seq), query_cursor = coalesce(?::text, query_cursor) WHERE did = ?",
                page.seq(),
                page.queryCursor(),
                labeler.value());
        if (!refusals.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO label_refusals (labeler, subject, reason, detail)
                    SELECT ?, * FROM unnest(?::text[], ?::text[], ?::text[])""",
                    labeler.value(),
                    Sql.texts(refusals, Refusal::subject),
                    Sql.texts(refusals, refusal -> refusal.reason().label()),
                    Sql.texts(refusals, refusal -> Quoting.oneLine(refusal.detail(), 500)));
            sql.update("""
                    DELETE FROM label_refusals WHERE labeler = ? AND id <= (
                        SELECT id FROM label_refusals WHERE labeler = ? ORDER BY id DESC OFFSET ? LIMIT 1)""", labeler.value(), labeler.value(), REFUSALS_KEPT);
        }
    }

    /** Newest first. */
    public List<Refusal> refusalsOf(Subject subject, int limit) {
        return sql.list(
                "SELECT labeler, reason, detail FROM label_refusals WHERE subject = ? ORDER BY id DESC LIMIT ?",
                row -> new Refusal(
                        subject.toString(),
                        new Did(row.getString(1)),
                        LabelOutcome.valueOf(row.getString(2).toUpperCase(Locale.ROOT)),
                        row.getString(3)),
                subject.toString(),
                limit);
    }

    public void forgetOldRefusals() {
        sql.update("DELETE FROM label_refusals WHERE refused_at < now() - interval '7 days'");
    }
}
