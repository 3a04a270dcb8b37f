package dev.weir.pages.fields;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.pages.Mapping;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.lexicons.pages.Part;
import dev.weir.pages.render.Shown;
import dev.weir.pages.shell.Wording;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Target;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.PlainText;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the {@link Extractor} found in a record. Text that is not there is empty. For one thread. */
public final class Fields {
    private static final int MAX_TITLE = 1000;

    /** A value, and the path that led to it. */
    record Found(String path, Value value) {}

    private final Shown record;
    private final RichText reader;
    private final Map<Part, List<Found>> parts;
    private final @Nullable Mapping mapping;
    private final List<String> markdownPaths;
    private @Nullable Document body;
    private @Nullable List<Values.Entry> entries;

    Fields(
            Shown record,
            RichText reader,
            Map<Part, List<Found>> parts,
            @Nullable Mapping mapping,
            List<RecordPath> markdown) {
        this.record = record;
        this.reader = reader;
        this.parts = parts;
        this.mapping = mapping;
        markdownPaths = markdown.stream().map(RecordPath::toString).toList();
    }

    List<Found> found(Part part) {
        return parts.getOrDefault(part, List.of());
    }

    public List<Value> values(Part... wanted) {
        return Stream.of(wanted)
                .flatMap(part -> found(part).stream())
                .map(Found::value)
                .toList();
    }

    private boolean has(Part part) {
        return parts.containsKey(part);
    }

    public String text(Part part) {
        return values(part).stream()
                .map(Values::text)
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse("");
    }

    /** What its collection is called, in words. */
    public String kind() {
        return kindOf(record.uri().collection());
    }

    public static String kindOf(Nsid collection) {
        return Values.words(collection.value().replaceFirst("\\.v\\d+$", ""));
    }

    /** A record whose key is an NSID is about that. */
    public String title() {
        String title = text(Part.TITLE);
        String key = record.uri().rkey().value();
        return title.isEmpty() && Nsid.isValid(key) ? key : Wording.shorten(title, MAX_TITLE);
    }

    /** Never empty. */
    public String heading() {
        if (!title().isEmpty()) {
            return title();
        }
        return isProfile()
                ? record.author().name()
                : kind() + " by " + record.author().name();
    }

    /** Without any pages that are kept in a blob. */
    public Document body() {
        if (body == null) {
            body = Stream.concat(
                            values(Part.MARKDOWN).stream()
                                    .map(value -> Markdown.read(Values.text(value), record.value())),
                            found(Part.BODY).stream().map(this::read))
                    .filter(document -> !document.isEmpty())
                    .findFirst()
                    .orElseGet(() -> new Document(List.of(), Map.of()));
        }
        return body;
    }

    private Document read(Found found) {
        if (!(found.value() instanceof Value.Text text)) {
            return reader.read(found.value());
        } else if (markdownPaths.contains(found.path())) {
            return Markdown.read(text.value(), record.value());
        }
        Value own = record.value().get(found.path() + "Facets");
        boolean isMain = !found.path().equals("textContent") && record.value().get(found.path()) != null;
        return Facets.read(text.value(), own == null && isMain ? record.value().get("facets") : own);
    }

    /** Its summary, or the start of its body, on one line. */
    public String excerpt(int length) {
        String summary = text(Part.SUMMARY);
        return summary.isEmpty() ? PlainText.excerpt(body(), length) : Wording.shorten(summary, length);
    }

    public Optional<Instant> time(Part part) {
        return values(part).stream()
                .flatMap(value -> Datetimes.tryParse(Values.text(value)).stream())
                .findFirst();
    }

    public Optional<Target.Web> url() {
        return values(Part.URL).stream()
                .flatMap(value -> Target.web(Values.text(value)).stream())
                .findFirst();
    }

    /** Of a reply, what it answers directly. */
    public Optional<AtUri> reference(Part part) {
        return values(part).stream()
                .map(value -> value instanceof MapValue map ? map.fields().getOrDefault("parent", value) : value)
                .flatMap(value -> Kind.reference(value).stream())
                .findFirst();
    }

    public List<String> tags() {
        return Values.entries(values(Part.TAGS)).stream()
                .map(entry -> Wording.shorten(entry.text(), 64))
                .filter(tag -> !tag.isEmpty())
                .distinct()
                .limit(30)
                .toList();
    }

    List<Values.Entry> entries() {
        if (entries == null) {
            entries = Values.entries(values(Part.ITEMS));
        }
        return entries;
    }

    /** High with a mapping, medium with three parts or more, and otherwise low. */
    public String confidence() {
        if (mapping != null) {
            return "high";
        }
        return parts.keySet().stream().filter(part -> part != Part.DETAILS).count() >= 3 ? "medium" : "low";
    }

    private boolean isProfile() {
        return record.uri().rkey().value().equals("self") && (has(Part.AVATAR) || kind().equals("Profile"));
    }

    public PageLayout layout() {
        if (mapping != null && mapping.layout() != null) {
            return mapping.layout();
        } else if (has(Part.AUDIO)) {
            return PageLayout.TRACK;
        } else if (has(Part.STARTS)) {
            return PageLayout.EVENT;
        } else if (isProfile()) {
            return PageLayout.PROFILE;
        }
        int length = Math.max(
                PlainText.excerpt(body(), 600).length(), text(Part.SUMMARY).length());
        if (length < 100
                && Values.pictures(values(Part.IMAGE)).stream()
                        .anyMatch(picture -> picture.source() instanceof MapValue)) {
            return PageLayout.IMAGE;
        } else if (length < 200 && url().isPresent()) {
            return PageLayout.LINK;
        } else if (!entries().isEmpty()) {
            return entries().get(0).url() == null ? PageLayout.LIST : PageLayout.LINKS;
        } else if (length > 500 || RichText.pagesBlob(record.value()).isPresent()) {
            return PageLayout.POST;
        }
        boolean isUnderstood = !title().isEmpty()
                || !has(Part.DETAILS)
                || parts.keySet().stream().anyMatch(part -> part != Part.DETAILS && part != Part.TIME);
        return isUnderstood ? PageLayout.CARD : PageLayout.RAW;
    }
}
