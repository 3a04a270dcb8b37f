package dev.weir.sandbox.oauth;

import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.clients.Presenter;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An authorization request that is in order.
 *
 * @param presenter has the keys to which the grant is bound so far
 * @param hint the account that the client has in mind
 */
public record Ask(
        Presenter presenter,
        ReturnPath returnPath,
        Permissions permissions,
        String challenge,
        @Nullable AtIdentifier hint,
        @Nullable Prompt prompt) {
    /** The values of {@code prompt}. */
    public enum Prompt {
        NONE,
        LOGIN,
        CONSENT,
        SELECT_ACCOUNT,
        CREATE
    }

    public Client client() {
        return presenter.client();
    }

    public static Ask read(Presenter presenter, ReturnPath returnPath, Form form, KnownLexicons lexicons) {
        for (String unsupported : List.of("request", "claims", "id_token_hint", "nonce", "authorization_details")) {
            if (form.find(unsupported).isPresent()) {
                throw OAuthError.invalidRequest("The parameter " + unsupported + " is not supported");
            }
        }
        if (!form.require("response_type").equals("code")) {
            throw new OAuthError("unsupported_response_type", "response_type must be code");
        }
        Permissions permissions = Permissions.resolve(scopeIn(form, presenter.client()), lexicons);
        String challenge = form.require("code_challenge");
        if (!form.require("code_challenge_method").equals("S256")) {
            throw OAuthError.invalidRequest("code_challenge_method must be S256");
        }
        return new Ask(
                bound(presenter, form),
                returnPath,
                permissions,
                challenge,
                hintIn(form),
                form.choice("prompt", Prompt.class).orElse(null));
    }

    private static String scopeIn(Form form, Client client) {
        String scope = form.require("scope", "invalid_scope");
        List<String> words = List.of(scope.split(" ", -1));
        for (String word : words) {
            if (!client.scopes().contains(word)) {
                throw new OAuthError(
                        "invalid_scope",
                        "The client's metadata must have the scope " + Quoting.quote(word) + ", in the same spelling");
            }
        }
        if (!words.contains("atproto") || words.contains("openid")) {
            throw new OAuthError("invalid_scope", "scope must have atproto, and not openid");
        }
        return scope;
    }

    /** A request may name its DPoP key without proving it. */
    private static Presenter bound(Presenter presenter, Form form) {
        String named = form.find("dpop_jkt").orElse(presenter.dpopKey());
        if (presenter.dpopKey() != null && !presenter.dpopKey().equals(named)) {
            throw OAuthError.invalidToken("dpop_jkt is not the key of the DPoP proof");
        }
        return new Presenter(presenter.client(), presenter.clientKey(), named);
    }

    private static @Nullable AtIdentifier hintIn(Form form) {
        String hint = form.find("login_hint").orElse(null);
        if (hint != null && !AtIdentifier.isValid(hint)) {
            throw OAuthError.invalidRequest("login_hint must be a handle or a DID, not " + Quoting.quote(hint));
        }
        return hint == null ? null : AtIdentifier.parse(hint);
    }
}
