package dev.weir.queryapi.blobs;

import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;

/** Why a blob is not served. The names are public, as errors and as labels of a metric. */
enum BlobRefusal {
    NOT_NAMED(404, "BlobNotFound"),
    MISSING(404, "BlobNotFound"),
    MISMATCH(502, "BlobMismatch"),
    TOO_LARGE(502, "BlobTooLarge"),
    UPSTREAM(502, "UpstreamFailure"),
    BUSY(503, "ServiceUnavailable"),
    NO_ROOM(503, "ServiceUnavailable");

    private final int status;
    private final String error;

    BlobRefusal(int status, String error) {
        this.status = status;
        this.error = error;
    }

    Refused because(String message) {
        return new Refused(this, message);
    }

    /** A refusal on its way to everybody who asked. */
    static final class Refused extends RuntimeException {
        final BlobRefusal reason;

        private Refused(BlobRefusal reason, String message) {
            super(message, null, false, false);
            this.reason = reason;
        }

        Response toResponse() {
            return new HttpError(reason.status, reason.error, String.valueOf(getMessage()))
                    .toResponse()
                    .withHeader("Cache-Control", "no-store");
        }
    }
}
