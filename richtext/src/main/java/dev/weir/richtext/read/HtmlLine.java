package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.richtext.model.Image;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the pieces of one line of HTML, with white space collapsed as a browser would. */
final class HtmlLine {
    static final Map<String, Style> STYLES = Map.ofEntries(
            Map.entry("b", Style.BOLD),
            Map.entry("strong", Style.BOLD),
            Map.entry("i", Style.ITALIC),
            Map.entry("em", Style.ITALIC),
            Map.entry("cite", Style.ITALIC),
            Map.entry("u", Style.UNDERLINE),
            Map.entry("ins", Style.UNDERLINE),
            Map.entry("s", Style.STRIKE),
            Map.entry("del", Style.STRIKE),
            Map.entry("strike", Style.STRIKE),
            Map.entry("mark", Style.HIGHLIGHT),
            Map.entry("sub", Style.SUBSCRIPT),
            Map.entry("sup", Style.SUPERSCRIPT),
            Map.entry("kbd", Style.KEYBOARD),
            Map.entry("code", Style.CODE),
            Map.entry("tt", Style.CODE),
            Map.entry("samp", Style.CODE),
            Map.entry("var", Style.MATH));

    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Pattern BLOB = Pattern.compile("/xrpc/com\\.atproto\\.sync\\.getBlob\\?(?:[^#]*&)?cid=(\\w+)");

    /** What the elements around a piece make of it. */
    record Context(Set<Style> styles, @Nullable Target link) {
        static final Context NONE = new Context(Set.of(), null);

        Context inside(Element element) {
            Set<Style> more = new HashSet<>(styles);
            Optional.ofNullable(STYLES.get(element.name())).ifPresent(more::add);
            return new Context(
                    more,
                    element.name().equals("a")
                            ? Target.parse(element.attribute("href")).orElse(null)
                            : link);
        }
    }

    private final Draft draft;
    private final List<BlobRef> blobs;
    private List<Inline> pieces = new ArrayList<>();
    private boolean isAfterSpace = true;

    HtmlLine(Draft draft, List<BlobRef> blobs) {
        this.draft = draft;
        this.blobs = blobs;
    }

    /** Adds what the node itself shows, without its children. */
    void add(Element node, Context context) {
        switch (node.name()) {
            case "" -> text(node.text(), context);
            case "br" -> {
                draft.span(pieces, "\n", Set.of(), context.link());
                isAfterSpace = true;
            }
            case "img" -> image(node, context);
            case "data" -> mark(node.attribute("value"), new Inline.NoteMark(node.attribute("value")));
            case "a" -> {
                String id = node.attributes().getOrDefault("id", node.attribute("name"));
                mark(id, new Inline.Anchor(id));
            }
            default -> {}
        }
    }

    void text(String written, Context context) {
        String text = context.styles().contains(Style.MATH)
                ? written.strip()
                : SPACES.matcher(written).replaceAll(" ");
        text = isAfterSpace && text.startsWith(" ") ? text.substring(1) : text;
        if (!text.isEmpty()) {
            draft.span(pieces, text, context.styles(), context.link());
            isAfterSpace = text.endsWith(" ");
        }
    }

    private void mark(String id, Inline mark) {
        if (!draft.take(id).isEmpty() && draft.admits()) {
            pieces.add(mark);
            isAfterSpace &= mark instanceof Inline.Anchor;
        }
    }

    private void image(Element image, Context context) {
        String address = image.attribute("src");
        Optional<Image.Source> source = ownBlob(address).or(() -> Target.web(draft.take(address)));
        if (source.isEmpty()) {
            text(image.attribute("alt"), context);
        } else if (draft.admits()) {
            String alt = draft.take(image.attribute("alt"));
            draft.add(
                    pieces,
                    new Inline.Picture(
                            new Image(source.get(), alt, image.number("width", 0), image.number("height", 0)),
                            context.link()));
            isAfterSpace = false;
        }
    }

    /** Editors write an upload as its address on the author's PDS of that day. */
    private Optional<Image.Source> ownBlob(String address) {
        Matcher matcher = BLOB.matcher(address);
        if (address.length() > Target.MAX_LENGTH || !matcher.find()) {
            return Optional.empty();
        }
        try {
            Cid cid = Cid.parse(matcher.group(1));
            return blobs.stream()
                    .filter(blob -> blob.cid().equals(cid))
                    .findFirst()
                    .map(Image.Stored::new);
        } catch (DataException e) {
            return Optional.empty();
        }
    }

    /** Gives the line, and starts another. */
    List<Inline> end() {
        List<Inline> line = pieces;
        if (!line.isEmpty() && line.get(line.size() - 1) instanceof Inline.Span last) {
            line.remove(line.size() - 1);
            if (!last.text().isBlank()) {
                line.add(new Inline.Span(last.text().stripTrailing(), last.styles(), last.link()));
            }
        }
        pieces = new ArrayList<>();
        isAfterSpace = true;
        return line;
    }
}
