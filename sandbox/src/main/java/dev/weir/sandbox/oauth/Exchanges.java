package dev.weir.sandbox.oauth;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.clients.Presenter;
import dev.weir.sandbox.memory.UsedOnce;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.KnownLexicons;
import java.time.Duration;
import java.time.InstantSource;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Trades codes and refresh tokens for tokens, one at a time. A sign of theft ends the grant. */
public final class Exchanges {
    private static final Pattern VERIFIER = Pattern.compile("[A-Za-z0-9._~-]{43,128}");
    private static final Duration PUBLIC_LIFE = Duration.ofDays(14);
    private static final Duration CONFIDENTIAL_LIFE = Duration.ofDays(730);

    private final Requests requests;
    private final Grants grants;
    private final KnownLexicons lexicons;
    private final InstantSource clock;
    private final UsedOnce challenges;

    public Exchanges(Requests requests, Grants grants, KnownLexicons lexicons, InstantSource clock) {
        this.requests = requests;
        this.grants = grants;
        this.lexicons = lexicons;
        this.clock = clock;
        challenges = new UsedOnce(clock, Duration.ofDays(1));
    }

    synchronized MapValue redeem(Presenter presenter, Form form) {
        String code = form.require("code", "invalid_grant");
        String redirect = form.require("redirect_uri", "invalid_grant");
        String verifier = form.find("code_verifier").orElse("");
        // As at Bluesky's PDS, a malformed verifier spares the code, while a wrong or a missing one uses it up.
        require(
                verifier.isEmpty() || VERIFIER.matcher(verifier).matches(),
                "code_verifier must have 43 to 128 letters, digits and -._~");
        Requests.Approval approval = requests.redeem(code).orElse(null);
        if (approval == null) {
            grants.end(Randoms.hash(code));
            throw OAuthError.invalidGrant(
                    "The code is unknown, has expired, or has been used. A second use also ends the grant of the first");
        }
        Ask ask = approval.ask();
        requireSame(
                presenter,
                ask.client().id(),
                ask.presenter().clientKey(),
                ask.presenter().dpopKey());

        require(
                redirect.equals(ask.returnPath().redirect().toString()),
                "redirect_uri is not that of the authorization request");
        require(!verifier.isEmpty(), "code_verifier is required");
        require(Randoms.hash(verifier).equals(ask.challenge()), "code_verifier does not fit the code_challenge");
        require(challenges.isFirstUse(ask.challenge()), "The code_challenge has been used for another sign-in");
        Client client = presenter.client();
        Grant grant = new Grant(
                Randoms.hash(code),
                approval.did(),
                client.id(),
                presenter.clientKey(),
                requireNonNull(presenter.dpopKey()),
                String.join(" ", ask.permissions().known()),
                ask.permissions().granted(),
                clock.instant().plus(client.isConfidential() ? CONFIDENTIAL_LIFE : PUBLIC_LIFE),
                0);
        return grants.issue(grant, client.mayRefresh());
    }

    /** Permission sets are read again, so a grant follows their changes. */
    synchronized MapValue refresh(Presenter presenter, Form form) {
        require(presenter.client().mayRefresh(), "The client's grant_types lack refresh_token");
        Grants.Token token = grants.ofRefresh(form.require("refresh_token", "invalid_grant"))
                .orElseThrow(() -> OAuthError.invalidGrant("The refresh token is unknown, or its grant has ended"));
        Grant grant = token.grant();
        try {
            require(token.isLatest(), "The refresh token has been used before");
            require(!token.hasExpired(), "The refresh token has expired");
            requireSame(presenter, grant.clientId(), grant.clientKey(), grant.dpopKey());
            return grants.issue(
                    grant.refreshed(Permissions.resolve(grant.asked(), lexicons).granted()), true);
        } catch (OAuthError e) {
            grants.end(grant.id());
            throw OAuthError.invalidGrant(e.description() + ". That has ended the grant");
        }
    }

    synchronized void revoke(Presenter presenter, String token) {
        grants.ofAny(token).ifPresent(grant -> {
            requireSame(presenter, grant.clientId(), grant.clientKey(), grant.dpopKey());
            grants.end(grant.id());
        });
    }

    /** A key is null where a request has not been bound to one yet. */
    private static void requireSame(
            Presenter presenter, String clientId, @Nullable String clientKey, @Nullable String dpopKey) {
        require(presenter.client().id().equals(clientId), "The sign-in was begun by another client");
        require(
                clientKey == null || clientKey.equals(presenter.clientKey()),
                "The sign-in was begun with another key of the client");
        require(dpopKey == null || dpopKey.equals(presenter.dpopKey()), "The sign-in was begun with another DPoP key");
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw OAuthError.invalidGrant(problem);
        }
    }
}
