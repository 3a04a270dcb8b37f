package dev.weir.richtext.write;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Target;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes a document as HTML that is safe to put in a page as it is. It has no script, frame or inline style, and loads
 * only what its {@link Surroundings} give an address for. Its classes are those of the resource {@code prose.css}.
 */
public final class ProseHtml {
    /** Further embeds are links. */
    public static final int MAX_CARDS = 20;

    private static final int MAX_LANGUAGE_LENGTH = 30;

    private final Markup html = new Markup();
    private final Surroundings page;
    private final LineHtml lines;
    /** The levels of the headings above this point, as the author gave them. */
    private final Deque<Integer> outline = new ArrayDeque<>();

    private int cards;

    private ProseHtml(Document document, Surroundings page) {
        this.page = page;
        lines = new LineHtml(html, page, document.notes().keySet());
    }

    public static String of(Document document, Surroundings page) {
        ProseHtml writer = new ProseHtml(document, page);
        writer.html.open("div", "class", "prose");
        document.blocks().forEach(writer::write);
        writer.notes(document.notes());
        return writer.html.close("div").toString();
    }

    private void write(Block block) {
        if (block instanceof Block.Paragraph paragraph) {
            html.open(
                    "p",
                    "class",
                    paragraph.size() == Block.Paragraph.Size.NORMAL ? null : "size-" + nameOf(paragraph.size()));
            lines.write(paragraph.content());
            html.close("p");
        } else if (block instanceof Block.Heading heading) {
            heading(heading);
        } else if (block instanceof Block.Quote) {
            wrap("blockquote", null, block.children());
        } else if (block instanceof Block.Listing list) {
            list(list);
        } else if (block instanceof Block.Code code) {
            String language = code.language().strip();
            code(code.text(), null, language.isEmpty() || language.length() > MAX_LANGUAGE_LENGTH ? null : language);
        } else if (block instanceof Block.Formula formula) {
            code(formula.tex(), "tex", "TeX");
        } else if (block instanceof Block.Rule) {
            html.open("hr");
        } else if (block instanceof Block.Gallery gallery) {
            html.open("figure", "class", gallery.images().size() > 1 ? "gallery" : null);
            gallery.images().forEach(image -> lines.image(image, false));
            html.close("figure");
        } else if (block instanceof Block.Table table) {
            table(table);
        } else if (block instanceof Block.Aligned aligned) {
            wrap("div", "align-" + nameOf(aligned.alignment()), block.children());
        } else if (block instanceof Block.Details details) {
            html.open("details")
                    .open("summary")
                    .text(details.summary().isBlank() ? "Details" : details.summary())
                    .close("summary");
            block.children().forEach(this::write);
            html.close("details");
        } else if (block instanceof Block.SubPage) {
            wrap("section", "subpage", block.children());
        } else if (block instanceof Block.Button button) {
            html.open("p");
            boolean isLink = lines.openLink(button.target(), "button");
            html.text(button.text()).trusted(isLink ? "</a>" : "").close("p");
        } else if (block instanceof Block.Bookmark bookmark) {
            bookmark(bookmark);
        } else if (block instanceof Block.Embed embed) {
            embed(embed.uri());
        } else if (block instanceof Block.Omission omission) {
            html.open("p", "class", "omission").text(reasonFor(omission)).close("p");
        } else {
            throw new IllegalArgumentException("cannot write " + block.getClass());
        }
    }

    private static String nameOf(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private void wrap(String tag, @Nullable String style, List<Block> blocks) {
        html.open(tag, "class", style);
        blocks.forEach(this::write);
        html.close(tag);
    }

    /** The page has the first level, and no level is skipped, so that a screen reader's outline is sound. */
    private void heading(Block.Heading heading) {
        while (!outline.isEmpty() && outline.element() >= heading.level()) {
            outline.pop();
        }
        outline.push(heading.level());
        String tag = "h" + Math.min(6, outline.size() + 1);
        html.open(tag, "id", lines.newId(heading.id().isBlank() ? PlainText.of(heading.content()) : heading.id()));
        lines.write(heading.content());
        html.close(tag);
    }

    private void list(Block.Listing list) {
        Integer start = list.start();
        String tag = start == null ? "ul" : "ol";
        html.open(tag, "start", start == null || start == 1 ? null : start.toString());
        for (Block.Listing.Item item : list.items()) {
            Boolean checked = item.checked();
            html.open("li", "class", checked == null ? null : "task");
            if (checked != null) {
                html.open(
                        "input",
                        "type",
                        "checkbox",
                        "disabled",
                        "",
                        "checked",
                        checked ? "" : null,
                        "aria-label",
                        checked ? "Done" : "Not done");
            }
            compact(item.blocks());
            html.close("li");
        }
        html.close(tag);
    }

    /** The first paragraph of an item or a cell needs no element of its own. */
    private void compact(List<Block> blocks) {
        for (int i = 0; i < blocks.size(); i++) {
            if (i == 0
                    && blocks.get(i) instanceof Block.Paragraph first
                    && first.size() == Block.Paragraph.Size.NORMAL) {
                lines.write(first.content());
            } else {
                write(blocks.get(i));
            }
        }
    }

    /** What may scroll takes the focus, so that the keyboard can scroll it. */
    private void code(String text, @Nullable String style, @Nullable String language) {
        html.open("pre", "class", style, "data-language", language, "tabindex", "0")
                .open("code")
                .text(text)
                .close("code")
                .close("pre");
    }

    private void table(Block.Table table) {
        html.open("div", "class", "scrolls", "tabindex", "0").open("table");
        for (List<Block.Table.Cell> row : table.rows()) {
            html.open("tr");
            for (Block.Table.Cell cell : row) {
                String tag = cell.isHeader() && !cell.blocks().isEmpty() ? "th" : "td";
                html.open(
                        tag,
                        "class",
                        cell.alignment() == null ? null : "align-" + nameOf(cell.alignment()),
                        "colspan",
                        cell.columns() > 1 ? String.valueOf(cell.columns()) : null,
                        "rowspan",
                        cell.rows() > 1 ? String.valueOf(cell.rows()) : null);
                compact(cell.blocks());
                html.close(tag);
            }
            html.close("tr");
        }
        html.close("table").close("div");
    }

    /** The host is always shown, since the title is only the author's claim. */
    private void bookmark(Block.Bookmark bookmark) {
        lines.openLink(bookmark.target(), "bookmark");
        html.open("span")
                .open("strong")
                .text(bookmark.title().isBlank() ? bookmark.target().url().toString() : bookmark.title())
                .close("strong");
        if (!bookmark.description().isBlank()) {
            html.text(" ").open("span").text(bookmark.description()).close("span");
        }
        html.text(" ")
                .open("small")
                .text(bookmark.target().host())
                .close("small")
                .close("span");
        Optional.ofNullable(bookmark.preview())
                .flatMap(lines::addressOf)
                .ifPresent(address -> html.open("img", "src", address, "alt", "", "loading", "lazy"));
        html.close("a");
    }

    private void embed(AtUri uri) {
        Optional<String> card = cards++ < MAX_CARDS ? page.card(uri) : Optional.empty();
        if (card.isPresent()) {
            html.open("div", "class", "embed").trusted(card.get()).close("div");
        } else {
            lines.openLink(new Target.At(uri), "bookmark");
            html.open("span")
                    .open("strong")
                    .text(uri.rkey() == null ? "An account" : "A record")
                    .close("strong");
            html.text(" ")
                    .open("small")
                    .text(uri.toString())
                    .close("small")
                    .close("span")
                    .close("a");
        }
    }

    private static String reasonFor(Block.Omission omission) {
        return switch (omission) {
            case MEMBERS_ONLY -> "The rest is for members, on the publication's own site.";
            case TOO_LONG -> "Part of this text is left out, because it is too long or too deeply nested.";
            case PAGES_UNAVAILABLE -> "This text is kept in a separate file, which could not be loaded.";
            case INTERACTIVE -> "Interactive content is not shown here.";
            case SIGNUP -> "The publication's own site has a form to subscribe here.";
            case POSTS_LIST -> "The publication's own site lists its posts here.";
        };
    }

    private void notes(Map<String, List<Block>> notes) {
        if (lines.marked().isEmpty()) {
            return;
        }
        html.open("ol", "class", "notes", "aria-label", "Footnotes");
        for (int number = 1; number <= lines.marked().size(); number++) {
            html.open("li", "id", lines.noteId(number));
            compact(notes.getOrDefault(lines.marked().get(number - 1), List.of()));
            html.text(" ")
                    .open(
                            "a",
                            "href",
                            '#' + lines.markId(number),
                            "aria-label",
                            "Back to the mark of footnote " + number)
                    .text("↑")
                    .close("a")
                    .close("li");
        }
        html.close("ol");
    }
}
