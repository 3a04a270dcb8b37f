package dev.weir.richtext.write;

import dev.weir.richtext.model.Image;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes lines, and keeps the ids and the footnote numbers of one document. */
final class LineHtml {
    private static final Pattern NOT_IN_ID = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_ -]");

    private final Markup html;
    private final Surroundings page;
    private final Set<String> notes;
    private final Map<String, Integer> ids = new HashMap<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> marked = new ArrayList<>();

    LineHtml(Markup html, Surroundings page, Set<String> notes) {
        this.html = html;
        this.page = page;
        this.notes = notes;
    }

    /** Neighbours with the same link share one element. */
    void write(List<Inline> line) {
        int start = 0;
        while (start < line.size()) {
            Target link = line.get(start).link();
            int end = start + 1;
            while (end < line.size() && Objects.equals(link, line.get(end).link())) {
                end++;
            }
            List<Inline> run = line.subList(start, end);
            boolean isLink = link != null && !Inline.isBlank(run) && openLink(link, null);
            run.forEach(inline -> write(inline, isLink));
            if (isLink) {
                html.close("a");
            }
            start = end;
        }
    }

    private void write(Inline inline, boolean isInLink) {
        if (inline instanceof Inline.Span span) {
            span(span);
        } else if (inline instanceof Inline.Picture picture) {
            image(picture.image(), isInLink);
        } else if (inline instanceof Inline.NoteMark mark) {
            mark(mark.id());
        } else if (inline instanceof Inline.Anchor anchor) {
            html.open("span", "id", newId(anchor.id())).close("span");
        } else {
            throw new IllegalArgumentException("cannot write " + inline.getClass());
        }
    }

    private void span(Inline.Span span) {
        List<Style> styles = span.styles().stream().sorted().toList();
        styles.forEach(style -> html.open(tagOf(style), "class", style == Style.MATH ? "tex" : null));
        String[] lines = span.text().split("\n", -1);
        html.text(lines[0]);
        for (int i = 1; i < lines.length; i++) {
            html.open("br").text(lines[i]);
        }
        for (int i = styles.size() - 1; i >= 0; i--) {
            html.close(tagOf(styles.get(i)));
        }
    }

    private static String tagOf(Style style) {
        return switch (style) {
            case BOLD -> "strong";
            case ITALIC -> "em";
            case UNDERLINE -> "u";
            case STRIKE -> "del";
            case HIGHLIGHT -> "mark";
            case SUBSCRIPT -> "sub";
            case SUPERSCRIPT -> "sup";
            case KEYBOARD -> "kbd";
            case CODE, MATH -> "code";
        };
    }

    /** False if the page has no address for it, and nothing was written. */
    boolean openLink(Target target, @Nullable String style) {
        Optional<String> address = addressOf(target);
        address.ifPresent(href -> html.open(
                "a",
                "class",
                style,
                "href",
                href,
                "rel",
                target instanceof Target.Web ? "nofollow ugc noreferrer" : null));
        return address.isPresent();
    }

    private Optional<String> addressOf(Target target) {
        if (target instanceof Target.Web web) {
            return Optional.of(web.url().toString());
        } else if (target instanceof Target.Mail mail) {
            return Optional.of("mailto:" + mail.address());
        } else if (target instanceof Target.At at) {
            return Optional.of(page.page(at.uri()));
        } else if (target instanceof Target.Tag tag) {
            return page.tag(tag.name());
        } else if (target instanceof Target.Place place) {
            return Optional.of('#' + page.idPrefix() + slug(place.id()));
        }
        throw new IllegalArgumentException("cannot link to " + target.getClass());
    }

    Optional<String> addressOf(Image image) {
        return image.source() instanceof Image.Stored stored
                ? page.blob(stored.blob())
                : page.image(((Target.Web) image.source()).url());
    }

    /** An image that the page may not load is a link to it, or else its description. */
    void image(Image image, boolean isInLink) {
        Optional<String> address = addressOf(image);
        if (address.isPresent()) {
            String alt = isInLink && image.alt().isBlank() ? "Image" : image.alt();
            html.open(
                    "img",
                    "src",
                    address.get(),
                    "alt",
                    alt,
                    "width",
                    pixels(image.width()),
                    "height",
                    pixels(image.height()),
                    "loading",
                    "lazy");
            return;
        }
        String label = image.alt().isBlank() ? "Image" : "Image: " + image.alt();
        if (!isInLink && image.source() instanceof Target.Web web && openLink(web, "unloaded")) {
            html.text(label + " (" + web.host() + ")").close("a");
        } else {
            html.open("span", "class", "unloaded").text(label).close("span");
        }
    }

    private static @Nullable String pixels(int count) {
        return count > 0 ? String.valueOf(count) : null;
    }

    private void mark(String note) {
        if (!notes.contains(note)) {
            return;
        }
        boolean isFirst = numbers.putIfAbsent(note, marked.size() + 1) == null;
        if (isFirst) {
            marked.add(note);
        }
        int number = numbers.getOrDefault(note, 0);
        html.open("sup", "class", "note-mark")
                .open(
                        "a",
                        "id",
                        isFirst ? markId(number) : null,
                        "href",
                        '#' + noteId(number),
                        "aria-label",
                        "Footnote " + number)
                .text(String.valueOf(number))
                .close("a")
                .close("sup");
    }

    /** The footnotes that have been referred to so far, in the order of their numbers. Writing one may add more. */
    List<String> marked() {
        return marked;
    }

    /** No slug has a dot, so no author can take this id. */
    String noteId(int number) {
        return page.idPrefix() + "note." + number;
    }

    String markId(int number) {
        return page.idPrefix() + "mark." + number;
    }

    /** A name that is taken gets a number, as on GitHub. */
    String newId(String name) {
        String slug = slug(name);
        String id = slug;
        while (ids.putIfAbsent(id, 0) != null) {
            id = slug + '-' + ids.merge(slug, 1, Integer::sum);
        }
        return page.idPrefix() + id;
    }

    private static String slug(String name) {
        return NOT_IN_ID
                .matcher(name.strip().toLowerCase(Locale.ROOT))
                .replaceAll("")
                .replace(' ', '-');
    }
}
