package dev.weir.sandbox.pds;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.syntax.Handle;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Credentials;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Documents;
import dev.weir.sandbox.world.SignUps;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Signing up, in and out by password. */
record SessionMethods(Network network, SignUps signUps, Doorkeeper door, PasswordTokens tokens) {
    private static final int MAX_CREDENTIAL_LENGTH = 256;

    Response createAccount(Request request) {
        Input input = Input.of(request);
        String email = input.require("email", SessionMethods::bounded);
        if (!email.matches("[^@\\s]+@[^@\\s.]+\\.[^@\\s]+")) {
            throw HttpError.invalidRequest("The body's email is not an address");
        }
        if (network.accounts().stream()
                .anyMatch(each -> each.credentials().email().equalsIgnoreCase(email))) {
            throw HttpError.invalidRequest("Email already taken: " + email);
        }
        Optional<String> password = input.find("password", SessionMethods::bounded);
        Account account = signUps.create(
                input.require("handle", Handle::new).value(),
                handle -> new Credentials(
                        email, password.orElse(Credentials.madeUpFor(handle).password())));
        return begin(account, request);
    }

    private static String bounded(String text) {
        if (text.isEmpty() || text.length() > MAX_CREDENTIAL_LENGTH) {
            throw new IllegalArgumentException("it must have 1 to " + MAX_CREDENTIAL_LENGTH + " characters");
        }
        return text;
    }

    Response create(Request request) {
        Input input = Input.of(request);
        String name = input.text("identifier");
        String password = input.text("password");
        Account account = network.accounts().stream()
                .filter(each -> Stream.of(
                                each.did().value(),
                                each.handle().value(),
                                each.credentials().email())
                        .anyMatch(name::equalsIgnoreCase))
                .filter(each -> each.credentials().password().equals(password))
                .findFirst()
                .orElseThrow(() -> new HttpError(
                        401,
                        "AuthenticationRequired",
                        "Invalid identifier or password. The admin port's /status lists the accounts"));
        network.claim(account.did(), account.credentials());
        return begin(account, request);
    }

    Response refresh(Request request) {
        return begin(
                door.principal(tokens.spend(Doorkeeper.tokenIn(request)), null).account(), request);
    }

    Response delete(Request request) {
        tokens.revoke(Doorkeeper.tokenIn(request));
        return new Response(200, Map.of(), Response.noContent().body());
    }

    Response get(Request request) {
        return Response.json(200, describe(door.identify(request), request).build());
    }

    private Response begin(Account account, Request request) {
        return Response.json(
                200,
                tokens.issue(account.did(), describe(new Principal(account, null), request))
                        .build());
    }

    private static MapValue.Builder describe(Principal caller, Request request) {
        Account account = caller.account();
        MapValue.Builder session = MapValue.builder()
                .putText("did", account.did())
                .putText("handle", account.handle())
                .put("didDoc", Documents.of(account, request))
                .put("active", account.status().active());
        return caller.may(new Scope.Account("email", false))
                ? session.put("email", account.credentials().email()).put("emailConfirmed", true)
                : session;
    }
}
