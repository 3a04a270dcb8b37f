package dev.weir.oauth.writes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.NotSentException;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.oauth.access.Account;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls the viewer's PDS, and turns whatever goes wrong into an error that says whether anything was written. */
final class PdsCalls {
    /** An answer that was not a 200. */
    static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final String name;
        private final HttpError error;

        private Refused(String name, HttpError error) {
            super(name, null, false, false);
            this.name = name;
            this.error = error;
        }

        boolean is(String errorName) {
            return name.equals(errorName);
        }

        Response toResponse() {
            return error.toResponse();
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(PdsCalls.class);
    private static final int MAX_ANSWER_BYTES = 4 << 20;
    private static final GuardedHttpClient.Limits QUESTION_LIMITS =
            new GuardedHttpClient.Limits(MAX_ANSWER_BYTES, Duration.ofSeconds(5));
    private static final String DOUBT = " It may have made the write all the same.";
    private static final String UPSTREAM = "UpstreamFailure";

    private final Account account;
    private final GuardedHttpClient.Limits limits;

    PdsCalls(Account account, Duration maxTime) {
        this.account = account;
        limits = new GuardedHttpClient.Limits(MAX_ANSWER_BYTES, maxTime);
    }

    /** Makes a write. What {@code reader} cannot read is the PDS's fault. */
    <T> T call(HttpCall call, Function<JsonNode, T> reader) {
        try {
            HttpReply reply = account.call(call, limits);
            if (reply.status() != 200) {
                throw refusal(reply);
            }
            return reader.apply(reply.json());
        } catch (NotSentException e) {
            throw new HttpError(502, UPSTREAM, pds() + " cannot be reached. Try again later.");
        } catch (InterruptedIOException e) {
            throw new HttpError(504, "UpstreamTimeout", pds() + " did not answer in time." + DOUBT);
        } catch (IOException | SyntaxException | DataException e) {
            throw new HttpError(502, UPSTREAM, pds() + " gave no answer that can be read." + DOUBT);
        }
    }

    /**
     * Asks what a write can do without. The reader gets a refusal too, and the result is empty if it cannot read the
     * answer, or none comes soon.
     */
    <T> Optional<T> ask(URI url, Function<JsonNode, T> reader) {
        try {
            return Optional.of(reader.apply(
                    account.call(HttpCall.get(url), QUESTION_LIMITS).json()));
        } catch (IOException | SyntaxException | DataException e) {
            LOG.debug("{} did not answer {}: {}", pds(), url.getPath(), e.getMessage());
            return Optional.empty();
        }
    }

    private Refused refusal(HttpReply reply) {
        int status = reply.status();
        JsonNode json = reply.json();
        String given = json.path("error").asText();
        String name = given.matches("[A-Za-z]{1,64}") ? given : "InvalidRequest";
        String said = pds() + " answered " + status
                + (json.path("message").isTextual()
                        ? ": " + Quoting.oneLine(json.path("message").asText(), 300)
                        : "");
        return new Refused(
                given,
                switch (status) {
                    case 400, 403, 404, 409, 415 -> new HttpError(status, name, said);
                    case 401 -> new HttpError(403, name, said); // to a client, 401 means that it is signed out
                    case 413 -> new HttpError(status, "PayloadTooLarge", said);
                    case 429 ->
                        new HttpError(status, "RateLimitExceeded", said)
                                .withHeaders(Map.of(
                                        "Retry-After",
                                        Long.toString(
                                                Math.max(1, reply.waitAsked().toSeconds()))));
                    default -> new HttpError(502, UPSTREAM, said + "." + DOUBT);
                });
    }

    private String pds() {
        return "The account's PDS, " + account.pds().getAuthority() + ",";
    }
}
