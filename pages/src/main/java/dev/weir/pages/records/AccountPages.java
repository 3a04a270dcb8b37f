package dev.weir.pages.records;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.plan.Extras;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.lookup.Lookups;
import dev.weir.pages.lookup.People;
import dev.weir.pages.lookup.Refusal;
import dev.weir.pages.render.Person;
import dev.weir.pages.render.Size;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Shell;
import dev.weir.pages.shell.Wording;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.labels.LabelChoice;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one request for an account, or for one of its collections. */
public final class AccountPages {
    private static final int PAGE = 20;
    private static final int GLIMPSE = 2;

    /**
     * Some records of one collection.
     *
     * @param cards trusted HTML
     * @param more where the list goes on
     */
    public record Shelf(
            Person owner,
            Nsid collection,
            List<String> cards,
            @Nullable String more) {
        public AtUri uri() {
            return new AtUri(owner.did(), collection, null);
        }
    }

    /**
     * An account's page.
     *
     * @param others the collections that no app indexes; null if its server has not been asked
     * @param problem why its server's answer is missing
     */
    public record Overview(
            Person person,
            String bio,
            List<Shelf> shelves,
            @Nullable List<Link> others,
            @Nullable String problem) {}

    private final Shell shell;
    private final Request request;
    private final Reading reading;
    private final Lookups lookups;

    AccountPages(Shell shell, Request request, Reading reading) {
        this.shell = shell;
        this.request = request;
        this.reading = reading;
        lookups = reading.lookups();
    }

    Response answer(AtUri address, Format format) {
        People.Account account = lookups.people().find(lookups.people().identify(address.authority()));
        if (address.collection() == null) {
            return format == Format.PAGE
                    ? overview(account)
                    : new CardAnswers(shell, reading, format).of(account.person());
        } else if (format != Format.PAGE) {
            throw HttpError.invalidRequest("A record or an account has a card, and a collection has none");
        }
        return collection(account.person(), address.collection());
    }

    private Response collection(Person owner, Nsid collection) {
        RecordKey before =
                request.find("cursor", typed -> new RecordKey(typed.strip())).orElse(null);
        Shelf shelf = shelf(owner, collection, before, PAGE);
        Head head = new Head(Fields.kindOf(collection) + " records of " + owner.name())
                .describedAs("What " + owner.address() + " has in " + collection + '.')
                .at(reading.links().page(shelf.uri()));
        return page(owner, head, "records/collection", shelf);
    }

    private Shelf shelf(Person owner, Nsid collection, @Nullable RecordKey before, int limit) {
        Lookups.Listing listing = lookups.list(
                owner.did(),
                collection,
                before,
                limit,
                record -> reading.warningsOn(record.labels()).isEmpty());
        String optIn = LabelChoice.of(request).includesSensitive() ? '&' + Extras.OPT_IN + "=true" : "";
        return new Shelf(
                owner,
                collection,
                listing.records().stream()
                        .map(record -> reading.cardOf(reading.frame(record, Size.CARD, "")))
                        .toList(),
                listing.next() == null
                        ? null
                        : reading.links().page(new AtUri(owner.did(), collection, null)) + "?cursor=" + listing.next()
                                + optIn);
    }

    /** The page of an indexed account waits for its server only if the reader asks for all collections. */
    private Response overview(People.Account account) {
        Person person = account.person();
        List<Shelf> shelves = (account.isIndexed() ? lookups.rules().shownCollections() : List.<Nsid>of())
                .stream()
                        .map(collection -> shelf(person, collection, null, GLIMPSE))
                        .filter(shelf -> !shelf.cards().isEmpty())
                        .toList();
        List<Link> others = null;
        String problem = null;
        if (shelves.isEmpty() || request.find("collections").isPresent()) {
            try {
                others = lookups.otherCollections(person.did()).stream()
                        .map(name -> new Link(name.value(), reading.links().page(new AtUri(person.did(), name, null))))
                        .toList();
            } catch (Refusal.Refused e) {
                problem = "The account's server did not say what else it has.";
            }
        }
        String bio = reading.warningsOn(person.labels()).isEmpty()
                ? Stream.of("description", "bio")
                        .flatMap(name -> account.profile().findText(name).stream())
                        .findFirst()
                        .orElse("")
                : "";
        String page = reading.links().page(person.did());
        Head head = new Head(person.name())
                .ofKind("profile")
                .describedAs(bio.isBlank() ? "The records of " + person.address() + '.' : Wording.shorten(bio, 200))
                .at(page)
                .alsoAs("application/json", new Link("Its card as JSON", Format.JSON.of(page)));
        return page(
                person,
                head,
                "records/account",
                new Overview(person, Wording.shorten(bio, 2560), shelves, others, problem));
    }

    private Response page(Person owner, Head head, String template, Object model) {
        head.picturedBy(owner.avatar()).using(reading.styles().toArray(String[]::new));
        return shell.page(200, request, head, template, model);
    }
}
