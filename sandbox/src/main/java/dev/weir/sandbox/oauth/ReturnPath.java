package dev.weir.sandbox.oauth;

import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the outcome of a request gets back to its client, at an address that the client has declared. */
public record ReturnPath(URI redirect, Mode mode, @Nullable String state) {
    /** The values of {@code response_mode}. */
    public enum Mode {
        QUERY,
        FRAGMENT,
        FORM_POST
    }

    /** Until this has succeeded, no error may be sent to the request's address. */
    public static ReturnPath read(Client client, Form form) {
        URI redirect = form.find("redirect_uri")
                .map(text -> Urls.tryParse(text)
                        .filter(client::allowsRedirect)
                        .orElseThrow(() -> OAuthError.invalidRequest(
                                "The client has not declared the redirect_uri " + Quoting.quote(text))))
                .or(() -> client.redirects().size() == 1
                        ? Optional.of(client.redirects().get(0))
                        : Optional.empty())
                .orElseThrow(() -> OAuthError.invalidRequest("redirect_uri is required"));
        return new ReturnPath(
                redirect,
                form.choice("response_mode", Mode.class).orElse(Mode.QUERY),
                form.find("state").orElse(null));
    }

    /** Names a refusal that the client is to hear of. */
    public Refusal refusal(String code, String description) {
        return new Refusal(this, new OAuthError(code, description));
    }

    /** Ends a request by sending the browser back with an error. */
    public static final class Refusal extends RuntimeException {
        private final ReturnPath path;
        private final OAuthError error;

        public Refusal(ReturnPath path, OAuthError error) {
            super(error.description(), null, false, false);
            this.path = path;
            this.error = error;
        }

        public ReturnPath path() {
            return path;
        }

        public OAuthError error() {
            return error;
        }
    }
}
