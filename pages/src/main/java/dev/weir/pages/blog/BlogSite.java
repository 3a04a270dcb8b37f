package dev.weir.pages.blog;

import dev.weir.pages.render.Person;
import dev.weir.pages.render.Visits;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Caller;
import dev.weir.pages.sites.Listing;
import dev.weir.pages.sites.Sites;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pages and feeds below {@code /blog}. */
public record BlogSite(Sites sites, Visits visits) implements Route {
    public static final String ROOT = "/blog";
    public static final String NAMESPACE = "dev.weir.blog";
    private static final int PAGE = 20;

    /** A list that has a page and a feed. */
    private record Shelf(Link link, String text, @Nullable Person person, Listing<ApiView> posts) {}

    @Override
    public boolean takes(String path) {
        return Sites.isAt(ROOT, path) && sites.has(NAMESPACE);
    }

    @Override
    public String label() {
        return Sites.LABEL;
    }

    @Override
    public Lane lane() {
        return Visits.LANE;
    }

    @Override
    public Response handle(Request request) {
        return sites.shell().orNotice(request, () -> {
            request.requireRead();
            List<String> path = Sites.below(ROOT, request);
            List<String> parent = path.subList(0, Math.max(0, path.size() - 1));
            if (path.lastIndexOf(Atom.FILE) == parent.size()) {
                Caller anybody = sites.stranger(request, NAMESPACE);
                Optional<Shelf> shelf = shelf(anybody, parent);
                if (shelf.isPresent()) {
                    return Atom.feed(
                            anybody, shelf.get().link(), shelf.get().posts().items());
                }
            }
            Caller api = sites.caller(request, NAMESPACE);
            return switch (Sites.shapeOf(path)) {
                case "search" -> search(api);
                case "entry/*/*" -> article(api, api.one("getEntry", "actor", path.get(1), "rkey", path.get(2)));
                case "post/*/*", "leafletPost/*/*" -> article(api, api.one("getPost", "uri", uriOf(api, path)));
                case "publication/*/*", "leafletPublication/*/*" -> {
                    ApiView view = api.one("getPublication", "uri", uriOf(api, path));
                    yield api.unlessWarned(view, () -> show(api, publication(api, view), false));
                }
                default ->
                    show(
                            api,
                            shelf(api, path).orElseThrow(() -> HttpError.noSuchRoute(request.path())),
                            path.isEmpty());
            };
        });
    }

    private static String uriOf(Caller api, List<String> path) {
        return api.uri(path.get(0), path.get(1), path.get(2));
    }

    private Response article(Caller api, ApiView view) {
        return api.unlessWarned(view, () -> new Article(api, visits.start(api.request()), view).show());
    }

    private static Optional<Shelf> shelf(Caller api, List<String> path) {
        return Optional.ofNullable(
                switch (Sites.shapeOf(path)) {
                    case "" ->
                        new Shelf(
                                new Link("Latest posts", api.links().to(ROOT)),
                                "Long-form writing from WhiteWind, Leaflet and standard.site, in one place.",
                                null,
                                api.page("getLatestWriting", PAGE));
                    case "author/*" -> author(api, path.get(1));
                    case "publication/*/*", "leafletPublication/*/*" ->
                        publication(api, api.one("getPublication", "uri", uriOf(api, path)));
                    default ->
                        path.size() > 1 && path.get(0).equals("tag") ? tagged(api, tagIn(api.request(), path)) : null;
                });
    }

    /** A tag may have slashes anywhere, which the segments have lost. */
    private static String tagIn(Request request, List<String> path) {
        String tag = request.path().split("/tag/", 2)[1];
        boolean isFeed = Sites.below(ROOT, request).size() > path.size();
        return isFeed ? tag.substring(0, tag.lastIndexOf('/' + Atom.FILE)) : tag;
    }

    private static Shelf author(Caller api, String actor) {
        ApiView newest =
                api.ask("getActorWriting", "actor", actor, "limit", Integer.toString(PAGE)).views("/items").stream()
                        .findFirst()
                        .orElseThrow(api::missing);
        Person person = newest.person();
        return new Shelf(
                new Link(person.name(), api.links().to(ROOT + newest.accountPath("author"))),
                person.address(),
                person,
                api.page("getActorWriting", PAGE, "actor", person.did().value()));
    }

    private static Shelf publication(Caller api, ApiView view) {
        return new Shelf(
                Teaser.linkTo(view, api.links()),
                view.text("/record/description"),
                null,
                api.page("getPublicationPosts", PAGE, "uri", view.uri()));
    }

    private static Shelf tagged(Caller api, String tag) {
        return new Shelf(
                new Link("Tagged “" + tag + '”', tag(tag, api.links()).address()),
                "",
                null,
                api.page("getPostsByTag", PAGE, "tag", tag));
    }

    private static Response show(Caller api, Shelf shelf, boolean isFront) {
        Link link = shelf.link();
        String feed = link.address() + '/' + Atom.FILE;
        Listing<Teaser> posts = shelf.posts().map(view -> Teaser.of(view, api.links()));
        return api.show(
                head(link.text())
                        .describedAs(Wording.shorten(shelf.text(), 200))
                        .at(link.address())
                        .alsoAs(Atom.TYPE, new Link(link.text(), feed)),
                "blog/posts",
                new PostsPage(
                        bar(api),
                        link.text(),
                        shelf.text(),
                        shelf.person(),
                        feed,
                        isFront ? tagsOf(api, shelf.posts()) : List.of(),
                        posts,
                        "Posts appear here as soon as they are indexed."));
    }

    /** Taken from the posts that are shown, since a count of all tags would tell of those that are not. */
    private static List<Link> tagsOf(Caller api, Listing<ApiView> posts) {
        return posts.items().stream()
                .filter(post -> post.warning() == null)
                .flatMap(post -> post.views("/record/tags").stream().limit(3))
                .map(tag -> tag.text(""))
                .filter(tag -> !tag.isEmpty())
                .distinct()
                .limit(8)
                .map(tag -> tag(tag, api.links()))
                .toList();
    }

    private static Response search(Caller api) {
        String words = api.searched();
        Listing<ApiView> found =
                words.isEmpty() ? new Listing<>(List.of(), null, "") : api.page("search", PAGE, "q", words);
        String title = words.isEmpty() ? "Search" : "Results for “" + words + '”';
        return api.show(
                head(title).unlisted(),
                "blog/posts",
                new PostsPage(
                        bar(api),
                        title,
                        "",
                        null,
                        null,
                        List.of(),
                        found.map(view -> Teaser.of(view, api.links())),
                        words.isEmpty()
                                ? "Type words from a title or a text."
                                : "No post or publication fits. Try fewer words."));
    }

    static Link tag(String tag, Links links) {
        return new Link(Wording.shorten(tag, 40), links.to(ROOT + "/tag/" + Links.encode(tag)));
    }

    static Head head(String title) {
        return new Head(title).using("sites/site.css", "sites/blog.css");
    }

    static Bar bar(Caller api) {
        return api.bar("Blog", new Link("Latest", ROOT));
    }
}
