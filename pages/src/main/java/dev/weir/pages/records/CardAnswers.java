package dev.weir.pages.records;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.lexicons.pages.Part;
import dev.weir.pages.fields.FieldRenderer;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.fields.Sheet;
import dev.weir.pages.render.Person;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.shell.Shell;
import dev.weir.queryapi.http.Response;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cards for other apps, as HTML or as JSON. Every address in them has its host. */
record CardAnswers(Shell shell, Reading reading, Format format) {
    private static final int EXCERPT = 300;

    Response of(Person account) {
        return answer(
                reading.cardOf(account),
                () -> describe(account).putText("url", reading.links().page(account.did())));
    }

    Response of(Framed framed) {
        return answer(reading.cardOf(framed), () -> describe(framed));
    }

    private Response answer(String html, Supplier<MapValue.Builder> facts) {
        if (format == Format.CARD) {
            return shell.policy().page(200, html.strip()).withHeader("X-Robots-Tag", "noindex");
        }
        List<String> styles = Stream.concat(
                        Stream.of(reading.links().stylesheet()),
                        reading.styles().stream().map(reading.links()::asset))
                .toList();
        return Response.json(
                        200,
                        facts.get()
                                .put("html", html.strip())
                                .put("stylesheets", texts(styles))
                                .build())
                .withHeader("Cache-Control", "no-store");
    }

    private static MapValue.Builder describe(Person account) {
        return MapValue.builder()
                .putText("did", account.did())
                .putText("handle", account.handle())
                .putText("displayName", account.displayName())
                .putText("avatar", account.avatar());
    }

    private MapValue.Builder describe(Framed framed) {
        Shown record = framed.record();
        MapValue.Builder json = MapValue.builder()
                .putText("uri", record.uri())
                .put("cid", record.cid())
                .put("url", reading.links().page(record.uri()))
                .put("author", describe(record.author()).build())
                .put("labels", texts(record.labels()));
        Chain.Drawing drawing = framed.drawing();
        if (drawing == null) {
            return json.put("warnings", texts(framed.warnings()));
        }
        Fields fields = framed.fields();
        if (drawing.renderer() instanceof FieldRenderer renderer) {
            fields = renderer.fieldsOf(record, reading.lookups().rules());
            json.put("layout", renderer.layoutOf(fields).key());
        }
        Sheet sheet = new Sheet(record, fields, Size.CARD, reading);
        return json.put("renderer", drawing.renderer().name())
                .put("confidence", fields.confidence())
                .putText("title", unlessEmpty(fields.title()))
                .putText("text", unlessEmpty(fields.excerpt(EXCERPT)))
                .putText("image", sheet.cover().map(Sheet.Picture::address).orElse(null))
                .putText("audio", sheet.audio().orElse(null))
                .putText(
                        "link",
                        fields.url().map(web -> web.url().toASCIIString()).orElse(null))
                .putText("subject", fields.reference(Part.SUBJECT).orElse(null))
                .putText("time", fields.time(Part.TIME).map(Datetimes::format).orElse(null))
                .put("tags", texts(fields.tags()));
    }

    private static @Nullable String unlessEmpty(String text) {
        return text.isEmpty() ? null : text;
    }

    private static List<Value.Text> texts(List<String> texts) {
        return texts.stream().map(Value.Text::new).toList();
    }
}
