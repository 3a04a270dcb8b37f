package dev.weir.pages.records;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.pages.lookup.MediaLinks;
import dev.weir.pages.lookup.Refusal;
import dev.weir.pages.render.Visits;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Notice;
import dev.weir.pages.shell.Shell;
import dev.weir.queryapi.blobs.BlobId;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.http.html.Html;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /at/ACCOUNT/COLLECTION/RKEY}, and each shorter path. */
public final class AtRoute implements Route {
    /** What a service token must be for. */
    private static final Nsid METHOD = new Nsid("com.atproto.repo.getRecord");

    /** The form that opens any address. */
    public record Opening(String typed, @Nullable String problem) {}

    private final Readings readings;
    private final Shell shell;
    private final Function<Refusal, Counter> refusals;

    public AtRoute(Readings readings, MeterRegistry registry) {
        this.readings = readings;
        shell = readings.shell();
        refusals = reason -> Counter.builder("weir.page.refusals")
                .description("Pages and cards that were asked for and not shown")
                .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                .register(registry);
        Stream.of(Refusal.values()).forEach(reason -> refusals.apply(reason).increment(0));
    }

    @Override
    public boolean takes(String path) {
        return (path + '/').startsWith(Links.AT + '/');
    }

    @Override
    public String label() {
        return "page";
    }

    @Override
    public Lane lane() {
        return Visits.LANE;
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        Supplier<Response> work = () -> answer(request);
        return (Format.isForPeople(request) ? shell.orNotice(request, work) : work.get()).varyingWith("Accept");
    }

    private Response answer(Request request) {
        String typed = request.path().substring(Links.AT.length()).replaceFirst("^/", "");
        if (typed.isBlank()) {
            return open(request);
        }
        AtUri address = parse(typed).orElseThrow(() -> HttpError.invalidRequest(problemWith(typed)));
        Format format = Format.of(request);
        String choice = request.find("layout", readings.chain()::parseChoice).orElse("");
        return readings.viewers()
                .answer(
                        request,
                        METHOD,
                        viewer -> Response.recovering(
                                () -> show(request, address, viewer, format, choice),
                                failure -> explain(request, address, viewer, failure)));
    }

    private Response show(Request request, AtUri address, @Nullable Did viewer, Format format, String choice) {
        if (!request.all(MediaLinks.BLOB).isEmpty()) {
            return blob(request, address, viewer);
        }
        Reading reading = readings.start(
                request,
                viewer,
                format == Format.PAGE ? shell.links() : shell.links().withHost());
        return address.rkey() == null
                ? new AccountPages(shell, request, reading).answer(address, format)
                : new RecordPages(shell, request, reading, readings.chain().names()).answer(address, format, choice);
    }

    /** An address as people paste it: with its scheme, whose slashes a proxy may have merged, or as a page's own. */
    private static Optional<AtUri> parse(String typed) {
        String rest = typed.strip()
                .replaceFirst("(?i)^(?:at:/+|https?://[^?#]*?/at/)", "")
                .replaceFirst("(?s)[?#].*", "")
                .replaceFirst("^@", "")
                .replaceFirst("/$", "");
        return AtUri.tryParse("at://" + rest);
    }

    private static String problemWith(String typed) {
        return Quoting.quote(typed) + " is not a handle, a DID or an address such as at://ACCOUNT/COLLECTION/RKEY.";
    }

    private Response open(Request request) {
        String typed = request.find("uri").orElse("").strip();
        Optional<AtUri> address = parse(typed);
        if (address.isPresent()) {
            return Html.redirect(303, shell.links().page(address.get()));
        }
        return shell.page(
                typed.isEmpty() ? 200 : 400,
                request,
                new Head("Open any record")
                        .describedAs("A page for every record on the AT Protocol.")
                        .using("records.css"),
                "records/open",
                new Opening(typed, typed.isEmpty() ? null : problemWith(typed)));
    }

    /** A blob of a fetched record, or an account's avatar. The rules are those of its page, at each request. */
    private Response blob(Request request, AtUri address, @Nullable Did viewer) {
        String cid = request.require(MediaLinks.BLOB, String::strip);
        if (!(address.authority() instanceof Did owner)) {
            throw Refusal.NOT_FOUND.quietly();
        }
        Supplier<BlobRef> named = () -> {
            Reading reading = readings.start(request, viewer, shell.links());
            Optional<Value> holder = address.collection() == null
                    ? Optional.ofNullable(
                            reading.lookups().people().find(owner).profile().get("avatar"))
                    : Optional.of(reading.lookups().record(address))
                            .filter(record -> record.place() == null)
                            .map(record -> record.value());
            return holder.stream()
                    .flatMap(value -> BlobRef.allIn(value).stream())
                    .filter(blob -> blob.cid().toString().equals(cid))
                    .findFirst()
                    .orElseThrow(Refusal.NOT_FOUND::quietly);
        };
        return readings.sources()
                .blobs()
                .serveVouched(
                        request,
                        new BlobId(owner, named.get().cid()),
                        viewer == null,
                        () -> named.get().mimeType());
    }

    private Response explain(Request request, AtUri address, @Nullable Did viewer, RuntimeException failure) {
        if (!(failure instanceof Refusal.Refused refused)) {
            throw failure;
        }
        refusals.apply(refused.reason()).increment();
        if (!Format.isForPeople(request)
                || (refused.reason() != Refusal.SIGNED_OUT && refused.reason() != Refusal.LOCKED)) {
            throw refused.toError().withHeaders(Map.of("Cache-Control", "no-store"));
        }
        Links links = shell.links();
        Link way = viewer == null
                ? new Link("Sign in", links.to("/oauth/login?return=" + Links.encode(links.page(address))))
                : new Link("See its author", links.page(new AtUri(address.authority(), null, null)));
        return shell.notice(
                403,
                request,
                new Notice(
                        refused.reason() == Refusal.LOCKED ? "This is private" : "Sign in to see this",
                        refused.getMessage()
                                + (viewer == null
                                        ? "."
                                        : ", and the account that you are signed in with is not among them."),
                        List.of(way)));
    }
}
