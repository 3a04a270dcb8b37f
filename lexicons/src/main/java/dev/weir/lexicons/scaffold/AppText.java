package dev.weir.lexicons.scaffold;

import static dev.weir.lexicons.scaffold.YamlText.scalar;

import dev.weir.lexicons.schema.Schema;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Writes {@code app.yaml}, with comments for somebody who has never seen one. */
final class AppText {
    private static final String INDENT = "  ";

    private final YamlText text = new YamlText();

    private AppText() {}

    static List<String> of(String namespace, List<Kind> kinds, List<ViewOutline> views) {
        AppText app = new AppText();
        app.head(namespace, kinds);
        app.tables(kinds);
        app.writes(kinds);
        app.views(views);
        app.queries(views);
        return app.text.lines();
    }

    private void head(String namespace, List<Kind> kinds) {
        text.line("# yaml-language-server: $schema=" + Scaffold.SCHEMA_FILE)
                .comment(
                        "",
                        "A first draft, made from the files in lexicons/. Rename what you like, and delete what you do not"
                                + " need: every query and count has an index to keep up. weir check lists any mistakes.")
                .line("")
                .comment("", "A query is served at /xrpc/" + namespace + ".NAME.")
                .line("namespace: " + scalar(namespace));
        kinds.stream()
                .filter(kind -> Companions.isProfile(kind.type()))
                .min(Comparator.comparing(Kind::isCompanion))
                .ifPresent(kind -> text.line("")
                        .comment("", "The table that gives each author's display name and avatar.")
                        .line("profile: " + scalar(kind.table())));
    }

    private void tables(List<Kind> kinds) {
        text.line("")
                .comment(
                        "",
                        "What is indexed. Weir tracks every account that writes one of these, except that a"
                                + " companion is only kept for accounts that it follows anyway.")
                .line("tables:");
        for (Kind kind : kinds) {
            String options = kind.time().map(time -> ", time: " + scalar(time)).orElse("")
                    + (kind.isCompanion() ? ", companion: true" : "");
            String collection = scalar(kind.id().value());
            text.comment(INDENT, kind.description());
            Stream.of("isDraft", "draft")
                    .filter(name -> kind.properties().get(name) instanceof Schema.BooleanType)
                    .findFirst()
                    .ifPresent(name -> text.comment(
                            INDENT,
                            "Drafts are served too. To hide them: {collection: %s, public: {%s: {not: true}}}"
                                    .formatted(collection, name)));
            text.line(INDENT + scalar(kind.table()) + ": "
                    + (options.isEmpty() ? collection : "{collection: " + collection + options + "}"));
        }
    }

    /** As a comment, since an app should ask its users for no more than it needs. */
    private void writes(List<Kind> kinds) {
        text.line("")
                .comment(
                        "",
                        "What a signed-in viewer may write through Weir. Sign-in asks for just that, so uncomment only what you need.")
                .line("# writes:");
        kinds.stream()
                .filter(kind -> !kind.isCompanion())
                .forEach(kind -> text.line("# " + INDENT + scalar(kind.table()) + ": "
                        + (kind.isReaction() ? "[create, delete]" : "all")));
    }

    private void views(List<ViewOutline> views) {
        text.line("")
                .comment(
                        "",
                        "What the API returns: a record with its author, or an account, and these fields. Counts are"
                                + " always there, and `has` for a signed-in viewer. A link is followed where a query names it in `with`. Lexicons do not state what"
                                + " a link points at, so each `to` was read from names and descriptions: check them. Anyone can point at any record, unless a link says `sameAuthor: true`.")
                .line("views:");
        for (ViewOutline view : views) {
            text.line(INDENT + scalar(view.name) + ":");
            view.settings.forEach(setting -> text.entries(INDENT.repeat(2), List.of(setting)));
            view.remarks.forEach(remark -> text.comment(INDENT.repeat(2), remark));
            if (!view.fields.isEmpty()) {
                text.line(INDENT.repeat(2) + "fields:").entries(INDENT.repeat(3), view.fields);
            }
        }
    }

    private void queries(List<ViewOutline> views) {
        text.line("")
                .comment(
                        "",
                        "The endpoints. Each $name is a required parameter, and $actor takes a handle or a DID. A list"
                                + " comes newest first, and takes limit and cursor. $period is day, week, month or all. Every view also has a batch get.")
                .line("queries:");
        for (int i = 0; i < views.size(); i++) {
            (i == 0 ? text : text.line("")).entries(INDENT, views.get(i).queries);
        }
    }
}
