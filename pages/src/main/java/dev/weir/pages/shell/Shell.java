package dev.weir.pages.shell;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.StorageException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Puts pages into the common frame, under a policy that admits this service and the apps' media origins.
 *
 * @param sections the site's parts that the header leads to, with paths that start at this service's root
 */
public record Shell(Supplier<Service> service, LiveApps apps, Function<LiveApps.Snapshot, List<Link>> sections) {
    public Links links() {
        return new Links(service.get().url());
    }

    /** The template is one for {@link Templates#fill}, and gives the content of {@code main}. No cache keeps the page. */
    public Response page(int status, Request request, Head head, String template, Object page) {
        Links links = links();
        List<Link> parts = apps.snapshot().map(sections).orElse(List.of()).stream()
                .map(section -> new Link(section.text(), links.to(section.address())))
                .toList();
        Frame frame = new Frame(head, parts, links.to(request.path()), Templates.fill(template, links, page));
        Html policy = head.scripts().isEmpty()
                ? policy()
                : policy().allowing("script-src", "'self'").allowing("connect-src", "'self'");
        Response answer = policy.page(status, Templates.fill("shell/frame", links, frame));
        return head.isListed() ? answer : answer.withHeader("X-Robots-Tag", "noindex");
    }

    /** That of a page with no script. Views name blobs under the public URL, which need not be the page's origin. */
    public Html policy() {
        String media = Stream.concat(
                        Stream.of(Origins.of(service.get().url())).filter(origin -> !origin.contains("[")),
                        apps.snapshot().stream()
                                .flatMap(snapshot -> snapshot.servable().stream())
                                .flatMap(app -> app.plan().mediaOrigins().origins().stream()))
                .distinct()
                .collect(Collectors.joining(" "));
        return Html.STRICT.allowing("img-src", media).allowing("media-src", "'self' " + media);
    }

    public Response notice(int status, Request request, Notice notice) {
        return page(status, request, new Head(notice.title()).unlisted(), "shell/notice", notice);
    }

    /** Shows a person as a page what a program would get as JSON. */
    public Response orNotice(Request request, Supplier<Response> work) {
        return Response.recovering(work, failure -> {
            if (failure instanceof StorageException) {
                return explain(request, HttpError.unavailable("The database did not answer. Try again in a moment"));
            } else if (failure instanceof HttpError error) {
                return explain(request, error);
            }
            throw failure;
        });
    }

    private Response explain(Request request, HttpError error) {
        Response plain = error.toResponse();
        String title = switch (plain.status()) {
            case 404 -> "There is nothing here";
            case 429 -> "Too many requests";
            case 502, 503, 504 -> "This cannot be shown just now";
            default -> "That did not work";
        };
        String text = String.valueOf(error.getMessage());
        Response page = notice(
                plain.status(),
                request,
                new Notice(
                        title,
                        text.endsWith(".") || text.endsWith("?") ? text : text + '.',
                        List.of(new Link("Go to the start", links().to("/")))));
        Map<String, String> headers = new HashMap<>(plain.headers());
        headers.putAll(page.headers());
        return new Response(page.status(), headers, page.body());
    }
}
