package dev.weir.pages.inlay;

import dev.weir.atproto.syntax.Quoting;

/** Why a component cannot be drawn. The message is a clause, for the page. */
final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Its name in lower case is the label of a metric. */
    enum Reason {
        /** The only kind that {@code Maybe} catches. */
        MISSING,
        UNRESOLVED,
        INVALID,
        THROWN,
        LIMIT,
        PRIVATE,
        SERVICE
    }

    private final Reason reason;

    Failure(Reason reason, String clause) {
        super(clause, null, false, false);
        this.reason = reason;
    }

    static Failure missing(String path) {
        return new Failure(Reason.MISSING, "there is no " + Quoting.quote(path));
    }

    Reason reason() {
        return reason;
    }
}
