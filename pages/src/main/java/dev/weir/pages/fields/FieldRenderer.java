package dev.weir.pages.fields;

import dev.weir.lexicons.pages.PageLayout;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Renderer;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Templates;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Draws a record's {@link Fields} in one of the layouts.
 *
 * @param isMapped true to draw only what an app has a mapping of; false to draw any record, by types and names alone
 * @param chosen null for the layout that fits
 */
public record FieldRenderer(boolean isMapped, @Nullable PageLayout chosen) implements Renderer {
    public static final FieldRenderer MAPPING = new FieldRenderer(true, null);
    public static final FieldRenderer FIELDS = new FieldRenderer(false, null);

    @Override
    public String name() {
        return isMapped ? "mapping" : "fields";
    }

    @Override
    public List<String> styles() {
        return List.of("records.css", "prose.css");
    }

    public Fields fieldsOf(Shown record, AppRules rules) {
        return isMapped ? Extractor.extract(record, rules) : Extractor.extract(record, rules, null);
    }

    public PageLayout layoutOf(Fields fields) {
        return chosen == null ? fields.layout() : chosen;
    }

    @Override
    public Rendering render(Shown record, Size size, Visit visit) {
        AppRules rules = new AppRules(visit.apps());
        Optional<AppPlan> mapper = rules.mapper(record.uri().collection());
        if (isMapped && mapper.isEmpty()) {
            return Rendering.NONE;
        }
        Fields fields = fieldsOf(record, rules);
        String layout = layoutOf(fields).key();
        return new Rendering.Drawn(
                Templates.fill("layouts/" + layout, visit.links(), new Sheet(record, fields, size, visit)),
                isMapped
                        ? "the " + mapper.orElseThrow().name() + " app's mapping, in the " + layout + " layout"
                        : "the field extractor, with " + fields.confidence() + " confidence, in the " + layout
                                + " layout",
                null);
    }
}
