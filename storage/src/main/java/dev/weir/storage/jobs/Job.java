package dev.weir.storage.jobs;

import dev.weir.atproto.data.MapValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * A job at one moment.
 *
 * @param total how much there is to do, in the unit of its kind; 0 while that is unknown
 * @param summary how it ended
 */
public record Job(long id, Kind kind, MapValue request, State state, long done, long total, String summary) {
    /** What it does. The labels are stored. */
    public enum Kind {
        BACKFILL,
        AUDIT,
        IMPORT,
        REPLAY,
        APPLY,
        REMOVE,
        TAKEDOWN;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static Optional<Kind> ofLabel(String label) {
            return Arrays.stream(values())
                    .filter(kind -> kind.label().equals(label))
                    .findFirst();
        }
    }

    /** How far it is. The labels are stored. */
    public enum State {
        /** Its file is still arriving. */
        UPLOADING,
        QUEUED,
        RUNNING,
        DONE,
        FAILED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Something that a job has found or done, numbered in order. Its {@code text} says it in words. */
    public record Line(long number, MapValue content) {}

    /** How a job ends. */
    public record Ending(boolean succeeded, String summary) {}
}
