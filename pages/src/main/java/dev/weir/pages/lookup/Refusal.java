package dev.weir.pages.lookup;

import dev.weir.queryapi.http.HttpError;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Why something is not shown. */
public enum Refusal {
    NOT_FOUND(404, "NotFound"),
    /** A draft, a takedown or an inactive account. The answer is that of what does not exist. */
    HIDDEN(404, "NotFound"),
    SIGNED_OUT(403, "SignInRequired"),
    LOCKED(403, "RecordLocked"),
    UPSTREAM(502, "UpstreamFailure"),
    UNPROVEN(502, "InvalidProof"),
    RATE_LIMITED(429, "RateLimitExceeded"),
    BUSY(503, "ServiceUnavailable");

    private final int status;
    private final String error;

    Refusal(int status, String error) {
        this.status = status;
        this.error = error;
    }

    /** Ends a look-up. */
    public static final class Refused extends RuntimeException {
        private final Refusal reason;

        private Refused(Refusal reason, String message) {
            super(message, null, false, false);
            this.reason = reason;
        }

        public Refusal reason() {
            return reason;
        }

        public HttpError toError() {
            HttpError answer = new HttpError(reason.status, reason.error, String.valueOf(getMessage()));
            return reason == RATE_LIMITED ? answer.withHeaders(Map.of("Retry-After", "5")) : answer;
        }
    }

    public Refused because(String message) {
        return new Refused(this, message);
    }

    /** In words that are the same for what is missing and for what is hidden. */
    public Refused quietly() {
        return because("Nothing can be shown at this address. It may have been deleted, or never have been public");
    }

    /** Empty if the look-up is refused. */
    public static <T> Optional<T> attempt(Supplier<T> lookup) {
        try {
            return Optional.of(lookup.get());
        } catch (Refused e) {
            return Optional.empty();
        }
    }
}
