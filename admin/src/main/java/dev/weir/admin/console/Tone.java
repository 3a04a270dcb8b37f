package dev.weir.admin.console;

import dev.weir.admin.why.Explanation;
import dev.weir.storage.jobs.Job;

/** The colour of a state. Words always say the same. */
public enum Tone {
    GOOD,
    BUSY,
    BAD,
    PLAIN;

    public static Tone of(Explanation.Verdict verdict) {
        return switch (verdict) {
            case SERVED -> GOOD;
            case INDEXING, WAITING, LOCKED, NO_STUB -> BUSY;
            case QUARANTINED, REFUSED, HIDDEN -> BAD;
            case ABSENT, NEVER_SEEN, NOT_WANTED -> PLAIN;
        };
    }

    public static Tone of(Job.State state) {
        return switch (state) {
            case DONE -> GOOD;
            case FAILED -> BAD;
            case UPLOADING, QUEUED, RUNNING -> BUSY;
        };
    }
}
