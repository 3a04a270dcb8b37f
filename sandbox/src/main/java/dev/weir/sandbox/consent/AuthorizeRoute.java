package dev.weir.sandbox.consent;

import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.clients.Clients;
import dev.weir.sandbox.clients.Presenter;
import dev.weir.sandbox.oauth.Ask;
import dev.weir.sandbox.oauth.Requests;
import dev.weir.sandbox.oauth.ReturnPath;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.server.Documents;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.Map;

/** {@code /oauth/authorize}: where a client sends the browser, and where the pages post their forms. */
public record AuthorizeRoute(Clients clients, KnownLexicons lexicons, Requests requests, Dialogue dialogue, Pages pages)
        implements Handler {
    @Override
    public Response handle(Request request) {
        Response response;
        try {
            response = request.method().equals("POST") ? receive(request) : open(request);
        } catch (ReturnPath.Refusal e) {
            response = pages.sendBack(
                    e.path(),
                    Map.of(
                            "error",
                            e.error().code(),
                            "error_description",
                            e.error().description()));
        } catch (OAuthError e) {
            response = pages.problem(e);
        }
        // Unlike every other answer, a page holds a secret that no script of another site may read.
        return response.withHeader("Access-Control-Allow-Origin", Documents.originOf(request));
    }

    private Response open(Request request) {
        request.requireMethod("GET");
        Form query = new Form(request.parameters());
        String clientId = query.require("client_id");
        String browser = Browsers.identify(request);
        String uri = query.find("request_uri").orElseGet(() -> requests.open(direct(clients.find(clientId), query)));
        return dialogue.begin(requests.visit(uri, clientId, browser))
                .withHeader("Set-Cookie", Browsers.cookie(browser));
    }

    /** A request that was not pushed has proved no key, so its keys are bound when its code is used. */
    private Ask direct(Client client, Form query) {
        ReturnPath path = ReturnPath.read(client, query);
        try {
            return Ask.read(new Presenter(client, null, null), path, query, lexicons);
        } catch (OAuthError e) {
            throw new ReturnPath.Refusal(path, e);
        }
    }

    private Response receive(Request request) {
        String self = Documents.originOf(request);
        if (!request.headers().getOrDefault("sec-fetch-site", "same-origin").equals("same-origin")
                || !request.headers().getOrDefault("origin", self).equalsIgnoreCase(self)) {
            throw new OAuthError(403, "access_denied", "Only the sandbox's own pages may answer a request");
        }
        Form form = Form.bodyOf(request);
        return dialogue.answer(requests.resume(form.require("request_uri"), form.require("secret")), form);
    }
}
