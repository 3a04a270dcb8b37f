package dev.weir.pages.inlay;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.pages.definitions.Destination;
import dev.weir.pages.inlay.Failure.Reason;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Draws one tree: the built-ins and the {@code org.atsui} primitives here, and other elements through their bodies. */
final class Drawing {
    private static final int MAX_CARDS = 12;
    private static final int MAX_TABS = 12;
    private static final int MAX_LISTED = 50;

    /** What is around a node. HTML has no link in a link, and no heading in a line of text. */
    private record Within(boolean link, boolean line) {}

    private final Shown subject;
    private final Size size;
    private final Visit visit;
    private final Quota quota;
    private final Expander expander;
    private boolean hasTitle;
    private int cards;
    private int tabGroups;

    Drawing(Shown subject, Size size, Visit visit, Quota quota, Expander expander) {
        this.subject = subject;
        this.size = size;
        this.visit = visit;
        this.quota = quota;
        this.expander = expander;
    }

    /** Throws a {@link Failure}. */
    List<Piece> draw(Node root) {
        return draw(root, new Within(false, false));
    }

    private List<Piece> draw(Node node, Within within) {
        return quota.inside(() -> {
            if (node instanceof Node.Element element) {
                quota.element();
                return element.type().value().equals("at.inlay.Maybe")
                        ? maybe(element, within)
                        : element(element, within);
            } else if (node instanceof Node.Data data && data.value() instanceof Value.Text text) {
                return List.of(words(text.value()));
            } else if (node instanceof Node.Data data && data.value() instanceof Value.Int number) {
                return List.of(words(Long.toString(number.value())));
            }
            List<Piece> pieces = new ArrayList<>();
            for (Node item : node.list()) {
                pieces.addAll(draw(item, within));
            }
            return pieces;
        });
    }

    /** Each prop is read only when it is needed, since reading it is what finds a value missing. */
    private List<Piece> maybe(Node.Element element, Within within) {
        boolean hadTitle = hasTitle;
        try {
            return drawProp(element, "children", within);
        } catch (Failure failure) {
            if (failure.reason() != Reason.MISSING) {
                throw failure;
            }
            hasTitle = hadTitle;
            return drawProp(element, "fallback", within);
        }
    }

    private List<Piece> drawProp(Node.Element element, String name, Within within) {
        Value written = element.props().get(name);
        return written == null ? List.of() : draw(element.scope().read(Wire.unescape(written), quota), within);
    }

    private List<Piece> element(Node.Element element, Within within) {
        Node.Fields props = element.scope().fields(element.props(), quota);
        return switch (element.type().value()) {
            case "at.inlay.Fragment", "at.inlay.Loading" -> children(props, within);
            case "at.inlay.Throw" ->
                throw new Failure(
                        Reason.THROWN,
                        "it reports the error "
                                + Quoting.quote(props.text("message").orElse("")));
            case "org.atsui.Stack" -> box(Looks.flow("in-stack", props), children(props, within));
            case "org.atsui.Row" -> box(Looks.flow("in-row", props), children(props, within));
            case "org.atsui.Card" -> box(Looks.flow("in-stack in-card", props), children(props, within));
            case "org.atsui.Grid" -> box(Looks.grid(props), children(props, within));
            case "org.atsui.Fill" -> box("in-fill", children(props, within));
            case "org.atsui.Clip" -> box("in-clip", box(Looks.clip(props), children(props, within)));
            case "org.atsui.Title" -> line("in-title", hasTitle ? 2 : 1, props, within);
            case "org.atsui.Heading" -> line("in-heading", 2, props, within);
            case "org.atsui.Text" -> line("in-text", 0, props, within);
            case "org.atsui.Caption" -> line("in-caption", 0, props, within);
            case "org.atsui.Link" -> link(props, within);
            case "org.atsui.Timestamp" ->
                props.text("value").map(this::time).stream().toList();
            case "org.atsui.Avatar" -> picture(Looks.avatar(props), props);
            case "org.atsui.Cover" -> picture("in-cover", props);
            case "org.atsui.Blob" -> picture(Looks.blob(props), props);
            case "org.atsui.Tabs" -> tabs(props, within);
            case "org.atsui.List" -> list(element.scope(), props, within);
            case "org.atsui.Record" -> card(props, within);
            case "org.atsui.Editor" -> note("Records cannot be edited here.");
            default -> draw(expander.expand(element, props), within);
        };
    }

    private List<Piece> children(Node props, Within within) {
        return props.get("children").map(children -> draw(children, within)).orElse(List.of());
    }

    private static List<Piece> box(String classes, List<Piece> children) {
        return List.of(new Piece.Box(classes, children));
    }

    private Piece words(String text) {
        return new Piece.Words(quota.text(text));
    }

    private List<Piece> note(String text) {
        return List.of(new Piece.Line("in-caption", 0, List.of(words(text))));
    }

    private List<Piece> line(String classes, int level, Node props, Within within) {
        List<Piece> children = children(props, new Within(within.link(), true));
        boolean isHeading = size == Size.PAGE && !within.line() && Piece.speaks(children);
        hasTitle |= isHeading && level == 1;
        return List.of(new Piece.Line(classes, isHeading ? level : 0, children));
    }

    private List<Piece> link(Node props, Within within) {
        String uri = props.text("uri").orElse("");
        Destination destination =
                within.link() ? null : Destination.of(uri, visit.links()).orElse(null);
        List<Piece> given = children(props, new Within(within.link() || destination != null, within.line()));
        List<Piece> children = given.isEmpty() ? List.of(words(uri)) : given;
        if (destination == null) {
            return children;
        }
        quota.text(destination.address());
        return List.of(new Piece.Anchor(Looks.link(props), destination, Piece.speaks(children) ? null : uri, children));
    }

    private Piece time(String text) {
        return Datetimes.tryParse(text).<Piece>map(Piece.Time::new).orElseGet(() -> words(text));
    }

    /** An image that may not be loaded leaves its place, with its description. */
    private List<Piece> picture(String classes, Node props) {
        Did owner = props.text("did")
                .filter(Did::isValid)
                .map(Did::new)
                .orElse(subject.uri().did());
        String alt = quota.text(props.text("alt").orElse(""));
        return props.find("src", Value.class)
                .flatMap(source -> visit.media(owner, source))
                .map(address -> List.<Piece>of(new Piece.Picture(classes, quota.text(address), alt)))
                .orElseGet(() -> box(classes + " in-absent", List.of(new Piece.Words(alt))));
    }

    private List<Piece> tabs(Node props, Within within) {
        String group = "tabs-" + Integer.toHexString(subject.uri().toString().hashCode()) + '-' + tabGroups++;
        List<Node> items = props.get("items").map(Node::list).orElse(List.of());
        List<Piece> tabs = new ArrayList<>();
        for (Node item : items.subList(0, Math.min(items.size(), MAX_TABS))) {
            String label = item.text("label")
                    .or(() -> item.text("key"))
                    .filter(text -> !text.isBlank())
                    .orElse("Tab " + (tabs.size() + 1));
            List<Piece> content =
                    item.get("content").map(node -> draw(node, within)).orElse(List.of());
            tabs.add(new Piece.Tab(group, tabs.isEmpty(), quota.text(label), content));
        }
        return box("in-tabs", tabs);
    }

    private List<Piece> list(Scope scope, Node props, Within within) {
        Nsid query = props.text("query")
                .filter(Nsid::isValid)
                .map(Nsid::new)
                .orElseThrow(() -> new Failure(Reason.INVALID, "a List needs an NSID as its query"));
        Expander.Listing listing =
                expander.list(scope, query, props.get("input").orElse(new Node.Fields(Map.of())));
        List<Piece> rows = new ArrayList<>();
        listing.items().stream().limit(MAX_LISTED).forEach(item -> rows.addAll(box("in-item", draw(item, within))));
        if (listing.hasMore() || listing.items().size() > MAX_LISTED) {
            rows.addAll(note("Only the start of this list is shown."));
        } else if (rows.isEmpty()) {
            rows.addAll(note("This list is empty."));
        }
        return box("in-list", rows);
    }

    private List<Piece> card(Node props, Within within) {
        return props.text("uri")
                .flatMap(text -> AtUri.tryParse(Did.isValid(text) ? "at://" + text : text))
                .filter(uri -> !within.link() && !within.line() && cards++ < MAX_CARDS)
                .flatMap(visit::card)
                .map(html -> List.<Piece>of(new Piece.Embed(quota.text(html))))
                .orElseGet(() -> link(props, within));
    }
}
