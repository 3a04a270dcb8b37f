package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.richtext.model.Alignment;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import dev.weir.richtext.read.HtmlLine.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads HTML into the model, so that none of its markup is ever passed on. */
final class HtmlBlocks {
    /** The elements that end a line. */
    static final Set<String> BLOCKS = Set.of(
            "p",
            "div",
            "center",
            "section",
            "article",
            "aside",
            "header",
            "footer",
            "main",
            "nav",
            "address",
            "figure",
            "figcaption",
            "h1",
            "h2",
            "h3",
            "h4",
            "h5",
            "h6",
            "blockquote",
            "ul",
            "ol",
            "li",
            "dl",
            "dt",
            "dd",
            "pre",
            "hr",
            "table",
            "caption",
            "thead",
            "tbody",
            "tfoot",
            "tr",
            "th",
            "td",
            "details",
            "summary",
            "iframe",
            "video",
            "audio");

    private static final int MAX_CHARACTERS = 2_000_000;
    private static final int MAX_SPAN = 100;
    private static final String LANGUAGE = "language-";

    private final Draft draft;
    private final HtmlLine line;

    private HtmlBlocks(Draft draft, List<BlobRef> blobs) {
        this.draft = draft;
        line = new HtmlLine(draft, blobs);
    }

    static List<Block> read(String html, Draft draft, List<BlobRef> blobs, int depth) {
        return new HtmlBlocks(draft, blobs)
                .flow(Element.parse(draft.first(MAX_CHARACTERS, html), draft).children(), Context.NONE, depth);
    }

    private List<Block> flow(List<Element> nodes, Context context, int depth) {
        List<Block> blocks = new ArrayList<>();
        nodes.forEach(node -> visit(node, context, depth, blocks));
        blocks.addAll(paragraph(line.end()));
        return blocks;
    }

    /** Past the greatest depth, an element is only its text. */
    private void visit(Element node, Context context, int depth, List<Block> blocks) {
        boolean isBlock = BLOCKS.contains(node.name());
        if (isBlock && depth < Draft.MAX_DEPTH) {
            blocks.addAll(paragraph(line.end()));
            if (draft.admits()) {
                blocks.addAll(aligned(node, block(node, context, depth + 1)));
            }
            return;
        }
        Context inner = node.children().isEmpty() ? context : context.inside(node);
        line.text(isBlock ? " " : "", context);
        line.add(node, context);
        for (Element child : node.children()) {
            visit(child, inner, depth, blocks);
        }
    }

    /** A line of nothing but images is a gallery, and one of nothing but mathematics is a formula. */
    private static List<Block> paragraph(List<Inline> line) {
        List<Inline> shown =
                line.stream().filter(inline -> !Inline.isBlank(List.of(inline))).toList();
        if (shown.size() == 1
                && shown.get(0) instanceof Inline.Span span
                && span.styles().contains(Style.MATH)) {
            return List.of(new Block.Formula(span.text()));
        } else if (!shown.isEmpty()
                && shown.stream().allMatch(inline -> inline instanceof Inline.Picture && inline.link() == null)) {
            return List.of(new Block.Gallery(shown.stream()
                    .map(inline -> ((Inline.Picture) inline).image())
                    .toList()));
        }
        return Lines.paragraph(line, Block.Paragraph.Size.NORMAL);
    }

    private static List<Block> aligned(Element element, List<Block> blocks) {
        return Alignment.named(element.name().equals("center") ? "center" : element.attribute("align"))
                .filter(side -> side != Alignment.LEFT && !blocks.isEmpty())
                .<List<Block>>map(side -> List.of(new Block.Aligned(side, blocks)))
                .orElse(blocks);
    }

    private List<Block> block(Element element, Context context, int depth) {
        return switch (element.name()) {
            case "h1", "h2", "h3", "h4", "h5", "h6" -> {
                element.children().forEach(child -> visit(child, context, Draft.MAX_DEPTH, List.of()));
                yield Lines.heading(element.name().charAt(1) - '0', draft.take(element.attribute("id")), line.end());
            }
            case "blockquote" -> List.of(new Block.Quote(flow(element.children(), context, depth)));
            case "ul", "ol" -> list(element, context, depth);
            case "pre" -> code(element);
            case "hr" -> List.of(new Block.Rule());
            case "table" -> table(element, context, depth);
            case "details" -> details(element, context, depth);
            case "iframe", "video", "audio" -> {
                List<Block> blocks = new ArrayList<>(player(element));
                // Its own text is for old browsers, but one that was left open holds the blocks after it.
                blocks.addAll(flow(
                        element.children().stream()
                                .filter(child -> BLOCKS.contains(child.name()))
                                .toList(),
                        context,
                        depth));
                yield blocks;
            }
            default -> flow(element.children(), context, depth);
        };
    }

    private List<Block> list(Element list, Context context, int depth) {
        List<Block.Listing.Item> items = new ArrayList<>();
        for (Element child : list.children()) {
            List<Block> blocks = flow(child.name().equals("li") ? child.children() : List.of(child), context, depth);
            if ((child.name().equals("li") || !blocks.isEmpty()) && draft.admits()) {
                items.add(new Block.Listing.Item(checked(child), blocks));
            }
        }
        Integer start = list.name().equals("ol") ? list.number("start", 1) : null;
        return items.isEmpty() ? List.of() : List.of(new Block.Listing(start, items));
    }

    /** The state of the checkbox that an item starts with. */
    private static @Nullable Boolean checked(Element item) {
        Element first = item.children().stream()
                .filter(child -> !child.name().isEmpty() || !child.text().isBlank())
                .findFirst()
                .orElse(null);
        if (first == null) {
            return null;
        } else if (first.name().equals("p")) {
            return checked(first);
        }
        return first.attribute("type").equals("checkbox") ? first.attributes().containsKey("checked") : null;
    }

    private List<Block> code(Element pre) {
        String text = draft.take(pre.content().stripTrailing());
        String language = pre.children().stream()
                .map(child -> child.attribute("class"))
                .filter(name -> name.startsWith(LANGUAGE))
                .map(name -> draft.take(name.substring(LANGUAGE.length())))
                .findFirst()
                .orElse("");
        if (text.isEmpty()) {
            return List.of();
        }
        return List.of(language.equals("math") ? new Block.Formula(text) : new Block.Code(text, language));
    }

    /** What is in no cell, such as a caption, comes before the table. */
    private List<Block> table(Element table, Context context, int depth) {
        List<Block> blocks = new ArrayList<>();
        List<List<Block.Table.Cell>> rows = new ArrayList<>();
        for (Element part : table.children()) {
            for (Element row :
                    Set.of("thead", "tbody", "tfoot").contains(part.name()) ? part.children() : List.of(part)) {
                if (!row.name().equals("tr")) {
                    blocks.addAll(flow(List.of(row), context, depth));
                } else if (draft.admits()) {
                    rows.add(cells(row, context, depth));
                }
            }
        }
        if (!rows.isEmpty()) {
            blocks.add(new Block.Table(rows));
        }
        return blocks;
    }

    private List<Block.Table.Cell> cells(Element row, Context context, int depth) {
        List<Block.Table.Cell> cells = new ArrayList<>();
        for (Element cell : row.children()) {
            if (!cell.name().isEmpty() && draft.admits()) {
                cells.add(new Block.Table.Cell(
                        cell.name().equals("th"),
                        Alignment.named(cell.attribute("align")).orElse(null),
                        Math.min(MAX_SPAN, cell.number("colspan", 1)),
                        Math.min(MAX_SPAN, cell.number("rowspan", 1)),
                        flow(cell.children(), context, depth)));
            }
        }
        return cells;
    }

    private List<Block> details(Element details, Context context, int depth) {
        Map<Boolean, List<Element>> bySummary = details.children().stream()
                .collect(Collectors.partitioningBy(child -> child.name().equals("summary")));
        String summary = bySummary.getOrDefault(true, List.of()).stream()
                .map(Element::content)
                .collect(Collectors.joining(" "));
        return List.of(new Block.Details(
                draft.take(summary.strip()), flow(bySummary.getOrDefault(false, List.of()), context, depth)));
    }

    private List<Block> player(Element player) {
        return Stream.concat(Stream.of(player), player.children().stream())
                .flatMap(element -> Target.web(draft.take(element.attribute("src"))).stream())
                .limit(1)
                .<Block>map(target -> new Block.Bookmark(target, draft.take(player.attribute("title")), "", null))
                .toList();
    }
}
