package dev.weir.oauth.signin;

import static java.util.Objects.requireNonNull;

import dev.weir.oauth.client.OAuthException;
import dev.weir.oauth.pages.Link;
import dev.weir.oauth.pages.Notice;
import dev.weir.oauth.pages.Pages;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.PendingStore;
import dev.weir.oauth.store.Wish;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts how sign-ins end, and makes the page for each bad end. */
public final class Outcomes {
    private static final Logger LOG = LoggerFactory.getLogger(Outcomes.class);

    private enum Outcome {
        SIGNED_IN,
        DENIED,
        UNKNOWN_ACCOUNT,
        EXPIRED,
        UNTRUSTED,
        FAILED
    }

    private final Site site;
    private final Pages pages;
    private final Map<Outcome, Counter> counters = new EnumMap<>(Outcome.class);

    public Outcomes(Site site, Pages pages, MeterRegistry registry) {
        this.site = site;
        this.pages = pages;
        for (Outcome outcome : Outcome.values()) {
            counters.put(
                    outcome,
                    Counter.builder("weir.oauth.signins")
                            .description("Sign-ins, by how they ended")
                            .tag("outcome", outcome.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
    }

    void noteSuccess() {
        count(Outcome.SIGNED_IN);
    }

    /** Returns the status to answer with. */
    int note(OAuthException failure) {
        LOG.debug("A sign-in has failed: {}", failure.getMessage());
        Outcome outcome = switch (failure.kind()) {
            case UNKNOWN -> Outcome.UNKNOWN_ACCOUNT;
            case UNTRUSTED -> Outcome.UNTRUSTED;
            case UNAVAILABLE, REFUSED -> Outcome.FAILED;
        };
        count(outcome);
        return outcome == Outcome.FAILED ? 502 : 400;
    }

    Response failed(Wish wish, OAuthException failure) {
        return pages.notice(note(failure), new Notice("The sign-in did not work", failure.getMessage(), waysOn(wish)));
    }

    Response denied(Wish wish) {
        count(Outcome.DENIED);
        return pages.notice(
                403,
                new Notice(
                        "Access was denied",
                        "The request was turned down at your server, so this site has been given nothing, and nothing has changed.",
                        waysOn(wish)));
    }

    Response expired() {
        count(Outcome.EXPIRED);
        return pages.notice(
                400,
                new Notice(
                        "This sign-in has expired",
                        "It has been used already, or was not finished within " + PendingStore.LIFE.toMinutes()
                                + " minutes. Go back to the app, and sign in from there.",
                        List.of(new Link("See your account", site.link(Site.ACCOUNT)))));
    }

    /** It offers neither the account nor the page of whoever began it. */
    Response inOtherBrowser(Wish wish) {
        count(Outcome.UNTRUSTED);
        return pages.notice(
                400,
                new Notice(
                        "This sign-in began in another browser",
                        "Or this browser does not keep cookies for "
                                + site.url().getAuthority()
                                + ". A sign-in must end where it began, so that nobody can trick you into their account.",
                        List.of(new Link("Sign in here", site.signInLink(wish.app(), "")))));
    }

    private List<Link> waysOn(Wish wish) {
        return List.of(
                new Link("Try again", site.signInLink(wish.app(), wish.page().value())),
                new Link("Go back", wish.page().value()));
    }

    private void count(Outcome outcome) {
        requireNonNull(counters.get(outcome)).increment();
    }
}
