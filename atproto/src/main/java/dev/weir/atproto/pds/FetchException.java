package dev.weir.atproto.pds;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Quoting;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Something could not be had from a host, or what came was not what it should be. The message says which. */
public final class FetchException extends Exception {
    /** What the failure says about trying again. */
    public enum Kind {
        /** The host wants fewer calls. */
        RATE_LIMITED,
        /** The host does not answer, or not well. Its other accounts may fare no better. */
        HOST,
        /** The host does not have this method, or what was asked for. */
        UNSUPPORTED,
        /** It concerns this call alone. */
        CALL
    }

    private final Kind kind;
    private final Duration waitAsked;
    private final transient @Nullable AccountStatus status;

    public FetchException(String message) {
        this(message, Kind.CALL, Duration.ZERO, null);
    }

    FetchException(String message, IOException cause) {
        this(message);
        initCause(cause);
    }

    FetchException(String message, Kind kind, Duration waitAsked, @Nullable AccountStatus status) {
        super(Quoting.oneLine(message, 500));
        this.kind = kind;
        this.waitAsked = waitAsked;
        this.status = status;
    }

    public Kind kind() {
        return kind;
    }

    /** Zero unless the host named a time. */
    public Duration waitAsked() {
        return waitAsked;
    }

    /** The status that the host gave as its reason, if it gave one. */
    public @Nullable AccountStatus status() {
        return status;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
