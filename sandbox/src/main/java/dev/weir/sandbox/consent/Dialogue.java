package dev.weir.sandbox.consent;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.clients.Client;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Credentials;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.oauth.Ask;
import dev.weir.sandbox.oauth.Requests;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.SignUps;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides what a person is asked about a request, and acts on the answer. Picking an account is all the sign-in there is. */
public record Dialogue(
        Network network, SignUps signUps, Requests requests, Browsers browsers, Consents consents, Pages pages) {
    /** The browser has arrived. If there is nothing to ask, it goes straight back. */
    Response begin(Requests.Pending request) {
        Ask ask = request.ask();
        Optional<Account> known = hinted(ask).filter(account -> isSignedIn(request, account));
        boolean isAllowed =
                known.filter(account -> consents.covers(ask, account.did())).isPresent();
        if (isAllowed && (ask.prompt() == null || ask.prompt() == Ask.Prompt.NONE)) {
            return sendCode(request, known.orElseThrow().did());
        } else if (ask.prompt() == Ask.Prompt.NONE) {
            throw known.isEmpty() && ask.client().isRemembered()
                    ? requests.refuse(
                            request,
                            "login_required",
                            "login_hint must name an account that this browser has signed in to")
                    : requests.refuse(
                            request,
                            "consent_required",
                            "The account has not allowed all of this, or the client is neither confidential nor trusted");
        }
        return ask.prompt() == Ask.Prompt.CREATE ? offerSignUp(request) : askConsent(request);
    }

    /** One of the pages' buttons has been pressed. */
    Response answer(Requests.Pending request, Form form) {
        return switch (form.require("decision")) {
            case "approve" ->
                approve(
                        request,
                        Optional.of(form.require("account"))
                                .filter(Did::isValid)
                                .flatMap(did -> network.find(new Did(did)))
                                .orElseThrow(() -> OAuthError.invalidRequest("There is no such account")));
            case "deny" -> throw requests.refuse(request, "access_denied", "The request was denied");
            case "register" -> offerSignUp(request);
            case "create" ->
                request.newcomer() == null ? signUp(request, form.find("handle").orElse("")) : askConsent(request);
            default -> throw OAuthError.invalidRequest("That is none of the page's buttons");
        };
    }

    private Response offerSignUp(Requests.Pending request) {
        Handle offered = request.ask().hint() instanceof Handle hint
                        && network.resolve(hint).isEmpty()
                ? hint
                : signUps.suggestion();
        return request.newcomer() == null
                ? pages.signUp(new SignUpPage(request, offered.value(), ""))
                : askConsent(request);
    }

    private Response signUp(Requests.Pending request, String handle) {
        Account account;
        try {
            account = signUps.create(handle, Credentials::madeUpFor);
        } catch (HttpError e) {
            return pages.signUp(new SignUpPage(request, Quoting.oneLine(handle, 253), e.getMessage() + "."));
        }
        Client.Trust trust = request.ask().client().trust();
        return trust != null && trust.skipsConsentAtSignUp()
                ? approve(request, account)
                : askConsent(requests.welcome(request, account.did()));
    }

    private Response askConsent(Requests.Pending request) {
        Ask ask = request.ask();
        Optional<Account> hinted = hinted(ask);
        Account given = Optional.ofNullable(request.newcomer())
                .flatMap(network::find)
                .or(() -> hinted.filter(account -> ask.prompt() != Ask.Prompt.SELECT_ACCOUNT))
                .orElse(null);
        if (given != null) {
            boolean isRemembered = ask.prompt() != Ask.Prompt.CONSENT && consents.covers(ask, given.did());
            return pages.consent(
                    new ConsentPage(request, List.of(AccountCard.of(network, given)), true, isRemembered, ""));
        }
        List<AccountCard> all = network.accounts().stream()
                .sorted(Comparator.comparing(
                                (Account account) -> !hinted.map(Account::did).equals(Optional.of(account.did())))
                        .thenComparing(account -> !isSignedIn(request, account)))
                .map(account -> AccountCard.of(network, account))
                .toList();
        String notice = ask.hint() != null && hinted.isEmpty()
                ? "The app suggested " + ask.hint() + ", which is no account of this sandbox."
                : "";
        return pages.consent(new ConsentPage(request, all, false, false, notice));
    }

    private Response approve(Requests.Pending request, Account account) {
        network.claim(account.did(), account.credentials());
        browsers.signIn(requireNonNull(request.browser()), account.did());
        consents.remember(request.ask(), account.did());
        return sendCode(request, account.did());
    }

    private Response sendCode(Requests.Pending request, Did did) {
        return pages.sendBack(request.ask().returnPath(), Map.of("code", requests.approve(request, did)));
    }

    private Optional<Account> hinted(Ask ask) {
        return Optional.ofNullable(ask.hint()).flatMap(network::resolve);
    }

    private boolean isSignedIn(Requests.Pending request, Account account) {
        return browsers.isSignedIn(requireNonNull(request.browser()), account.did());
    }
}
