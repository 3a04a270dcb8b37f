package dev.weir.lexicons.compile;

import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import java.util.LinkedHashMap;
import java.util.List;

/** Compiles a {@code with}. A dot goes on into the embedded view: {@code tracks.featured}. */
final class EmbedCompiler {
    private static final int MAX_DEPTH = 3;

    private EmbedCompiler() {}

    static Embeds compile(AppDraft app, ViewDraft view, List<Yaml> items) {
        Embeds root = new Embeds(new LinkedHashMap<>());
        Errors.each(items, item -> add(app, view, item, root));
        return root;
    }

    private static Embeds add(AppDraft app, ViewDraft start, Yaml item, Embeds root) {
        String[] names = item.name().split("\\.", -1);
        if (names.length > MAX_DEPTH) {
            throw item.error("views may be embedded at most " + MAX_DEPTH + " deep");
        }
        ViewDraft view = start;
        Embeds embeds = root;
        for (String name : names) {
            view = app.view(view.fields
                    .get(name, item)
                    .embeddedView()
                    .orElseThrow(
                            () -> item.error(name + " is not a view, and is always returned. Leave it out of with.")));
            embeds = embeds.fields().computeIfAbsent(name, unused -> new Embeds(new LinkedHashMap<>()));
        }
        return embeds;
    }
}
