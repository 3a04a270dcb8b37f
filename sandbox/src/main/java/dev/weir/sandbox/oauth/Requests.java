package dev.weir.sandbox.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.sandbox.memory.Recent;
import dev.weir.sandbox.proofs.OAuthError;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Authorization requests from their arrival to the use of their code. Each step can be taken once, and only soon. */
public final class Requests {
    static final Duration LIFE = Duration.ofMinutes(5);

    private static final String PREFIX = "urn:ietf:params:oauth:request_uri:req-";
    private static final int CAPACITY = 1000;

    /** One that has expired is kept for a while, so that its client can be told. */
    private static final Duration KEPT = Duration.ofHours(1);

    /**
     * A request that waits for a person.
     *
     * @param secret what only its page has, and so proves that a form comes from there
     * @param browser the first that has opened it
     * @param newcomer the account that has been made for it
     */
    public record Pending(
            String uri,
            Ask ask,
            String secret,
            Instant expiry,
            @Nullable String browser,
            @Nullable Did newcomer) {}

    /** What a code stands for. */
    record Approval(Ask ask, Did did) {}

    private final InstantSource clock;
    private final Map<String, Pending> pending;
    private final Map<String, Approval> codes;

    public Requests(InstantSource clock) {
        this.clock = clock;
        pending = Recent.map(clock, KEPT, CAPACITY);
        codes = Recent.map(clock, LIFE, CAPACITY);
    }

    /** Returns its {@code request_uri}. */
    public String open(Ask ask) {
        return keep(PREFIX + Randoms.next(), ask, Randoms.next(), null, null).uri();
    }

    /** A browser opens the request's page. No other can afterwards. */
    public synchronized Pending visit(String uri, String clientId, String browser) {
        Pending found = find(uri);
        if (!found.ask().client().id().equals(clientId)) {
            throw refuse(found, "access_denied", "The request_uri is another client's");
        } else if (found.browser() != null && !found.browser().equals(browser)) {
            throw refuse(found, "access_denied", "The request_uri has been opened in another browser");
        }
        return keep(uri, found.ask(), found.secret(), browser, found.newcomer());
    }

    /** A form comes back from the request's page. */
    public synchronized Pending resume(String uri, String secret) {
        Pending found = find(uri);
        if (!MessageDigest.isEqual(found.secret().getBytes(UTF_8), secret.getBytes(UTF_8))) {
            throw OAuthError.invalidRequest("The form is not the one that was shown for this request");
        }
        return found;
    }

    public synchronized Pending welcome(Pending request, Did newcomer) {
        return keep(find(request.uri()).uri(), request.ask(), request.secret(), request.browser(), newcomer);
    }

    /** Ends the request, and returns its code. */
    public synchronized String approve(Pending request, Did did) {
        pending.remove(find(request.uri()).uri());
        String code = "cod-" + Randoms.next();
        codes.put(code, new Approval(request.ask(), did));
        return code;
    }

    /** Ends the request. */
    public ReturnPath.Refusal refuse(Pending request, String code, String description) {
        pending.remove(request.uri());
        return request.ask().returnPath().refusal(code, description);
    }

    /** Uses the code up, whatever comes of it. */
    Optional<Approval> redeem(String code) {
        return Optional.ofNullable(codes.remove(code));
    }

    private Pending find(String uri) {
        Pending found = pending.get(uri);
        if (found == null) {
            throw OAuthError.invalidRequest(
                    "This request_uri is unknown, or has been used. Sign in again from the app");
        } else if (clock.instant().isAfter(found.expiry())) {
            throw refuse(found, "access_denied", "The request has expired");
        }
        return found;
    }

    private Pending keep(String uri, Ask ask, String secret, @Nullable String browser, @Nullable Did newcomer) {
        Pending request = new Pending(uri, ask, secret, clock.instant().plus(LIFE), browser, newcomer);
        pending.put(uri, request);
        return request;
    }
}
