package dev.weir.sandbox.consent;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.Urls;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.http.html.Stylesheet;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.oauth.Ask;
import dev.weir.sandbox.oauth.ReturnPath;
import dev.weir.sandbox.proofs.OAuthError;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Fills the templates, which escape all that they are given, and sends the browser back to clients. */
public record Pages(Supplier<URI> issuer) {
    public static final String STYLES = "/assets/sandbox.css";
    public static final String ICON = "/assets/icon.svg";
    public static final String SUBMITTER = "/assets/submit.js";

    private static final TemplateEngine ENGINE =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.weir.sandbox.templates");

    /** What the pages link to, by their paths. */
    public static Map<String, Handler> assets() {
        return Map.of(
                Stylesheet.PATH,
                request -> new Stylesheet().handle(request),
                STYLES,
                asset("sandbox.css", "text/css"),
                ICON,
                asset("icon.svg", "image/svg+xml"),
                SUBMITTER,
                asset("submit.js", "text/javascript"));
    }

    private static Handler asset(String name, String type) {
        return request -> {
            request.requireRead();
            try (InputStream file = requireNonNull(Pages.class.getResourceAsStream(name))) {
                return Response.of(200, type + "; charset=utf-8", Bytes.wrap(file.readAllBytes()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    Response consent(ConsentPage page) {
        return policyFor(page.request().ask()).page(200, render("consent.jte", page));
    }

    Response signUp(SignUpPage page) {
        return policyFor(page.request().ask()).page(page.problem().isEmpty() ? 200 : 400, render("signUp.jte", page));
    }

    /** The sandbox's front page, for a builder who wants an account to type. */
    public Response accounts(Network network) {
        return Html.STRICT.page(200, render("accounts.jte", network.accounts()));
    }

    Response problem(OAuthError error) {
        return Html.STRICT.page(error.status(), render("problem.jte", error));
    }

    /** Gives the client these fields, with its {@code state} and the issuer. */
    Response sendBack(ReturnPath path, Map<String, String> outcome) {
        Map<String, String> fields = new TreeMap<>(outcome);
        fields.put("iss", issuer.get().toString());
        Optional.ofNullable(path.state()).ifPresent(state -> fields.put("state", state));
        String address = path.redirect().toASCIIString();
        return switch (path.mode()) {
            case QUERY -> Html.redirect(303, address + (address.contains("?") ? "&" : "?") + Urls.query(fields));
            case FRAGMENT -> Html.redirect(303, address + "#" + Urls.query(fields));
            case FORM_POST ->
                leadingTo(path)
                        .allowing("script-src", "'self'")
                        .page(200, render("formPost.jte", new FormPost(address, fields)));
        };
    }

    /** A page that posts an outcome to the client by itself. */
    public record FormPost(String address, Map<String, String> fields) {}

    private static Html policyFor(Ask ask) {
        Html policy = leadingTo(ask.returnPath());
        return ask.client().trust() == null ? policy : policy.allowing("img-src", "http: https:");
    }

    /** The client may send the browser on to anywhere. */
    private static Html leadingTo(ReturnPath path) {
        String scheme = path.redirect().getScheme();
        return Html.STRICT.allowing("form-action", "http: https:" + (scheme.contains(".") ? " " + scheme + ":" : ""));
    }

    private static String render(String template, Object page) {
        StringOutput markup = new StringOutput();
        ENGINE.render(template, page, markup);
        return markup.toString();
    }
}
