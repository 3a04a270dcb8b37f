package dev.weir.sandbox.oauth;

import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.clients.Presenter;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.server.Documents;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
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
        checkSyntax(form);
        if (!form.require("response_type").equals("code")) {
            throw new OAuthError("unsupported_response_type", "response_type must be code");
        }
        Permissions permissions = Permissions.resolve(scopeIn(form, presenter.client()), lexicons);
        // Bluesky's PDS decodes it, and so takes either alphabet of base64, with or without padding.
        String challenge = form.require("code_challenge")
                .replace("=", "")
                .replace('+', '-')
                .replace('/', '_');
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
        form.expect("login_hint", hint -> Handle.isValid(hint) || Documents.isAtproto(hint), "a handle or a DID");
        return form.find("login_hint").map(AtIdentifier::parse).orElse(null);
    }

    /** The last three have no effect here, but Bluesky's PDS refuses a request in which they are malformed. */
    private static void checkSyntax(Form form) {
        form.expect("scope", Client::isScope, Client.SCOPE_SYNTAX);
        form.expect(
                "response_type",
                type -> type.matches("none|code( id_token)?( token)?|(id_token )?token|id_token"),
                "code");
        form.expect("display", Set.of("page", "popup", "touch", "wap")::contains, "page, popup, touch or wap");
        form.expect("max_age", age -> age.matches("\\d+"), "a number of seconds");
        form.expect(
                "ui_locales",
                tags -> Stream.of(tags.split(" ", -1)).allMatch(tag -> tag.matches("[a-z]{2,3}(-[A-Z]{2})?")),
                "languages, as in fr-CA en");
    }
}
