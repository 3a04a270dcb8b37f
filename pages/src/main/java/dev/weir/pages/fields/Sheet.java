package dev.weir.pages.fields;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.lexicons.pages.Part;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Templates;
import dev.weir.pages.shell.Wording;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.ProseHtml;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a layout fills in. A method whose name ends in {@code Html} gives trusted markup, and may look up other records. */
public record Sheet(Shown record, Fields fields, Size size, Visit visit) {
    private static final int EXCERPT = 300;
    private static final int MAX_ENTRIES = 50;
    private static final int MAX_EMBEDS = 4;
    private static final int MAX_ROWS = 500;

    /** A picture that a page may load. */
    public record Picture(String address, String alt) {}

    public boolean isPage() {
        return size == Size.PAGE;
    }

    public String address() {
        return visit.links().page(record.uri());
    }

    public String subtitle() {
        return Wording.shorten(fields.text(Part.SUBTITLE), EXCERPT);
    }

    /** What stands above the body of a page. */
    public String lead() {
        String summary = fields.text(Part.SUMMARY);
        return fields.body().isEmpty() ? "" : Wording.shorten(summary, 3000);
    }

    public String excerpt() {
        return fields.excerpt(EXCERPT);
    }

    /** Empty if it has no text. */
    public String bodyHtml() {
        Document body = RichText.pagesBlob(record.value())
                .flatMap(blob -> visit.body(record))
                .orElseGet(fields::body);
        if (body.isEmpty()) {
            body = Facets.read(fields.text(Part.SUMMARY), record.value().get("descriptionFacets"));
        }
        return body.isEmpty()
                ? ""
                : ProseHtml.of(body, visit.surroundings(record.uri().did()));
    }

    private List<Picture> picturesOf(Part... parts) {
        return Values.pictures(fields.values(parts)).stream()
                .flatMap(picture -> visit.media(record.uri().did(), picture.source()).stream()
                        .map(address -> new Picture(address, Wording.shorten(picture.alt(), 2000))))
                .distinct()
                .limit(isPage() ? MAX_ENTRIES : MAX_EMBEDS)
                .toList();
    }

    /** Its pictures, and on a page those of the parts that the layout has no place for. */
    public List<Picture> pictures(Part... more) {
        return picturesOf(
                Stream.concat(Stream.of(Part.IMAGE, Part.EMBED), Stream.of(more).filter(part -> isPage()))
                        .toArray(Part[]::new));
    }

    public Optional<Picture> avatar() {
        return picturesOf(Part.AVATAR).stream().findFirst();
    }

    public Optional<Picture> banner() {
        return picturesOf(Part.BANNER).stream().findFirst();
    }

    /** For a layout that shows the {@link #cover} apart. */
    public List<Picture> picturesBesideCover() {
        return pictures(Part.BANNER, Part.AVATAR).stream()
                .filter(picture -> !cover().equals(Optional.of(picture)))
                .toList();
    }

    /** The one picture that stands for the record. */
    public Optional<Picture> cover() {
        return picturesOf(Part.IMAGE, Part.BANNER, Part.EMBED, Part.AVATAR).stream()
                .findFirst();
    }

    public Optional<String> audio() {
        return fields.values(Part.AUDIO).stream()
                .flatMap(value -> visit.media(record.uri().did(), value).stream())
                .findFirst();
    }

    public String length() {
        return fields.values(Part.DURATION).stream()
                .flatMap(value -> value instanceof Value.Int seconds && seconds.value() > 0
                        ? Stream.of(Wording.length(seconds.value()))
                        : Stream.empty())
                .findFirst()
                .orElse("");
    }

    public Optional<Values.Entry> link() {
        return fields.url().map(url -> new Values.Entry("", "", url, null));
    }

    public List<Values.Entry> embeds() {
        return Values.embeds(fields.values(Part.EMBED)).stream()
                .distinct()
                .limit(MAX_EMBEDS)
                .toList();
    }

    public List<Values.Entry> entries() {
        return fields.entries().stream().limit(isPage() ? MAX_ENTRIES : 0).toList();
    }

    public int entryCount() {
        return fields.entries().size();
    }

    public List<String> places() {
        return Values.places(fields.values(Part.PLACE)).stream()
                .map(place -> Wording.shorten(place, EXCERPT))
                .limit(10)
                .toList();
    }

    /** The fields that are no other part, and the parts that the layout has no place for. */
    public List<Detail> details(Part... more) {
        return Stream.concat(Stream.of(more), Stream.of(Part.DETAILS))
                .flatMap(part -> fields.found(part).stream())
                .flatMap(found -> Detail.inWords(found.path(), found.value(), visit.links()).stream())
                .limit(isPage() ? MAX_ENTRIES : 3)
                .toList();
    }

    /** One more than {@link #rowLimit} if there are more. */
    public List<Detail> rows() {
        return Detail.allOf(record.value(), visit.links(), rowLimit() + 1);
    }

    public int rowLimit() {
        return isPage() ? MAX_ROWS : 6;
    }

    /** The card of a record or an account, or else a link to it. */
    public String cardHtml(AtUri uri) {
        return visit.card(uri).orElseGet(() -> Templates.fill("records/reference", visit.links(), uri));
    }
}
