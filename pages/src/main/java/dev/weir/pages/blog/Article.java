package dev.weir.pages.blog;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Caller;
import dev.weir.pages.sites.Listing;
import dev.weir.queryapi.http.Response;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Target;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.write.PlainText;
import dev.weir.richtext.write.ProseHtml;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the page of one entry or post. */
record Article(Caller api, Visit visit, ApiView view) {
    private static final int COMMENTS = 50;
    private static final int TAGS = 12;

    Response show() {
        Links links = api.links();
        Teaser post = Teaser.of(view, links);
        Document text = view.kind().equals("entry")
                ? Markdown.read(view.text("/record/content"), view.record())
                : visit.record(AtUri.parse(view.uri())).flatMap(visit::body).orElseGet(() -> Facets.read("", null));
        String note = note();
        PostPage page = new PostPage(
                BlogSite.bar(api),
                post,
                text.isEmpty()
                        ? ""
                        : ProseHtml.of(text, visit.surroundings(post.person().did())),
                note,
                original(),
                view.views("/record/tags").stream()
                        .limit(TAGS)
                        .map(tag -> BlogSite.tag(tag.text(""), links))
                        .filter(tag -> !tag.text().isEmpty())
                        .toList(),
                neighbour("/prev"),
                neighbour("/next"),
                comments());
        Head head = BlogSite.head(post.title())
                .using("prose.css")
                .using(visit.styles().toArray(String[]::new))
                .ofKind("article")
                .at(post.link())
                .describedAs(post.summary().isEmpty() ? PlainText.excerpt(text, 200) : post.summary())
                .picturedBy(post.cover())
                .alsoAs(Atom.TYPE, new Link(post.person().name(), post.profile() + '/' + Atom.FILE));
        return api.show(note.isEmpty() && post.warning() == null ? head : head.unlisted(), "blog/post", page);
    }

    private String note() {
        if (!view.kind().equals("entry")) {
            return "";
        }
        String visibility = view.textOr("/record/visibility", "public");
        if (view.json().at("/record/isDraft").booleanValue() || visibility.equals("author")) {
            return "This is a draft. This site shows it only to you.";
        }
        return visibility.equals("public") ? "" : "This entry is unlisted: it is for those who have its address.";
    }

    private @Nullable String original() {
        String site = view.view("/publication")
                .map(found -> found.text("/record/url"))
                .orElse(view.text("/record/site"));
        String path = view.find("/record/path");
        return path == null
                ? null
                : Target.web(site.replaceFirst("(?<!/)/+$", "") + (path.startsWith("/") ? "" : "/") + path)
                        .map(web -> web.url().toString())
                        .orElse(null);
    }

    private @Nullable Link neighbour(String pointer) {
        return view.view(pointer).map(post -> Teaser.linkTo(post, api.links())).orElse(null);
    }

    private Listing<PostPage.Reply> comments() {
        Listing<ApiView> comments = api.page("getComments", COMMENTS, "uri", view.uri());
        Map<String, String> names = new HashMap<>();
        comments.items()
                .forEach(comment -> names.put(comment.uri(), comment.person().name()));
        return comments.map(comment -> new PostPage.Reply(
                comment.person(),
                api.links().page(comment.person().did()),
                comment.time("/record/createdAt"),
                names.get(comment.text("/record/reply/parent")),
                ProseHtml.of(
                        Facets.read(
                                comment.text("/record/plaintext"),
                                comment.record().get("facets")),
                        blob -> Optional.empty()),
                comment.warning()));
    }
}
