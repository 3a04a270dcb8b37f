package dev.weir.pages.records;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.pages.fields.FieldRenderer;
import dev.weir.pages.render.Renderer;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.StorageException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The renderers in their order: the app's mapping, those that read other records, and last the field extractor. */
public final class Chain {
    private static final Logger LOG = LoggerFactory.getLogger(Chain.class);

    /**
     * A record as it was drawn.
     *
     * @param notes why renderers that came first were not used
     */
    public record Drawing(Renderer renderer, Rendering.Drawn drawn, List<String> notes) {}

    private final List<Renderer> renderers = new ArrayList<>();
    private final Function<String, Counter> drawings;

    public Chain(List<Renderer> between, MeterRegistry registry) {
        renderers.add(FieldRenderer.MAPPING);
        renderers.addAll(between);
        renderers.add(FieldRenderer.FIELDS);
        drawings = name -> Counter.builder("weir.page.renderings")
                .description("Records that were drawn, as pages or as cards")
                .tag("renderer", name)
                .register(registry);
        names().forEach(name -> drawings.apply(name).increment(0));
    }

    List<String> names() {
        return renderers.stream().map(Renderer::name).toList();
    }

    List<String> styles() {
        return renderers.stream()
                .flatMap(renderer -> renderer.styles().stream())
                .distinct()
                .toList();
    }

    /** Reads {@code ?layout=}: the name of a renderer or of a layout. */
    String parseChoice(String typed) {
        String choice = typed.strip().toLowerCase(Locale.ROOT);
        List<String> all =
                Stream.concat(names().stream(), PageLayout.keys().stream()).toList();
        if (!all.contains(choice)) {
            throw new IllegalArgumentException(Quoting.quote(typed) + " is not one of " + String.join(", ", all));
        }
        return choice;
    }

    /** The choice is empty, or from {@link #parseChoice}. If it does not fit, the first renderer that does is used. */
    Drawing draw(Shown record, Size size, Visit visit, String choice) {
        List<Renderer> order = PageLayout.find(choice)
                .map(layout -> List.<Renderer>of(new FieldRenderer(true, layout), new FieldRenderer(false, layout)))
                .orElseGet(() -> renderers.stream()
                        .sorted(Comparator.comparing(
                                renderer -> !renderer.name().equals(choice)))
                        .toList());
        List<String> notes = new ArrayList<>();
        for (Renderer renderer : order) {
            Rendering rendering = ask(renderer, record, size, visit);
            if (rendering instanceof Rendering.Drawn drawn) {
                drawings.apply(renderer.name()).increment();
                return new Drawing(renderer, drawn, notes);
            } else if (rendering instanceof Rendering.Passed passed && passed.failure() != null) {
                notes.add(passed.failure());
            } else if (renderer.name().equals(choice)) {
                notes.add("The renderer “" + choice + "” has nothing for this kind of record.");
            }
        }
        throw new IllegalStateException("The field extractor draws every record");
    }

    /** Strangers write what the renderers between the two ends read, so a fault in one of those costs no page. */
    private static Rendering ask(Renderer renderer, Shown record, Size size, Visit visit) {
        try {
            return renderer.render(record, size, visit);
        } catch (RuntimeException e) {
            if (renderer instanceof FieldRenderer || e instanceof StorageException || e instanceof HttpError) {
                throw e;
            }
            LOG.warn("The renderer {} failed on {}", renderer.name(), record.uri(), e);
            return new Rendering.Passed("The renderer “" + renderer.name() + "” failed on this record.");
        }
    }
}
