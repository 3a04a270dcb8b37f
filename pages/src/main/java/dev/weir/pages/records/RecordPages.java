package dev.weir.pages.records;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.lexicons.plan.Extras;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.fields.Sheet;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Shell;
import dev.weir.pages.shell.Wording;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.richtext.model.Image;
import java.util.List;
import java.util.Optional;

/** Answers one request for a record. */
public final class RecordPages {
    /**
     * What the template shows.
     *
     * @param choice the renderer or layout that was asked for, or nothing
     * @param suffix what every link to another look at the record ends in
     */
    public record Model(Framed framed, List<String> renderers, String choice, String suffix, boolean isUnlisted) {}

    private final Shell shell;
    private final Request request;
    private final Reading reading;
    private final List<String> renderers;

    RecordPages(Shell shell, Request request, Reading reading, List<String> renderers) {
        this.shell = shell;
        this.request = request;
        this.reading = reading;
        this.renderers = renderers;
    }

    Response answer(AtUri address, Format format, String choice) {
        Shown record = reading.lookups().record(address);
        Framed framed = reading.frame(record, format == Format.PAGE ? Size.PAGE : Size.CARD, choice);
        if (format != Format.PAGE) {
            return new CardAnswers(shell, reading, format).of(framed);
        }
        boolean isSensitive =
                !reading.lookups().rules().warningsAmong(record.labels()).isEmpty();
        boolean isUnlisted = reading.lookups().isUnlisted(record);
        String page = reading.links().page(record.uri());
        // A preview is shown to those who have chosen nothing.
        Head head = isSensitive
                ? new Head(framed.fields().kind() + " by " + record.author().name())
                : describe(framed);
        head.at(page)
                .ofKind("article")
                .using(reading.styles().toArray(String[]::new))
                .alsoAs("application/json", new Link("Its card as JSON", Format.JSON.of(page)));
        if (isSensitive || isUnlisted || !record.isPublic()) {
            head.unlisted();
        }
        String suffix = isSensitive ? '&' + Extras.OPT_IN + "=true" : "";
        return shell.page(
                200, request, head, "records/record", new Model(framed, renderers, choice, suffix, isUnlisted));
    }

    private Head describe(Framed framed) {
        Fields fields = framed.fields();
        Shown record = framed.record();
        String excerpt = fields.excerpt(200);
        return new Head(Wording.shorten(fields.heading(), 200))
                .describedAs(
                        excerpt.isEmpty()
                                ? fields.kind() + " by " + record.author().name()
                                : excerpt)
                .picturedBy(new Sheet(record, fields, Size.CARD, reading)
                        .cover()
                        .map(Sheet.Picture::address)
                        .or(() -> fields.body()
                                .firstImage()
                                .flatMap(image -> image.source() instanceof Image.Stored blob
                                        ? reading.lookups()
                                                .media()
                                                .of(record.uri().did(), blob.blob())
                                        : Optional.empty()))
                        .orElse(record.author().avatar()));
    }
}
