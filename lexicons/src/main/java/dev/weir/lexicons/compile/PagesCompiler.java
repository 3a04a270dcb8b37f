package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.pages.Mapping;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.lexicons.pages.PagePlan;
import dev.weir.lexicons.pages.Part;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Compiles an app's {@code pages}. */
record PagesCompiler(AppDraft app, LexiconSet lexicons, Errors errors) {
    /** Each may cost a fetch for every page. */
    private static final int MAX_TRUSTED = 16;

    private static final String[] MAPPING_KEYS = Stream.concat(
                    Stream.of("layout", "unlisted"), Stream.of(Part.values()).map(Part::key))
            .toArray(String[]::new);

    PagePlan compile(YamlMap file) {
        YamlMap pages = file.find("pages").map(Yaml::map).orElse(new YamlMap(file.source(), Map.of()));
        errors.attempt(() -> pages.only("trust", "placeholders", "records"));
        Map<Nsid, Mapping> mappings = new HashMap<>();
        for (YamlMap.Entry entry : errors.attempt(() -> pages.entriesOf("records"), List.<YamlMap.Entry>of())) {
            errors.attempt(() -> {
                Nsid collection = collection(entry.key());
                if (mappings.put(collection, mapping(collection, entry.value().map())) != null) {
                    throw entry.key().error(collection + " has a mapping already");
                }
            });
        }
        Map<Nsid, List<RecordPath>> markdown = new HashMap<>();
        app.tables
                .all()
                .forEach(table -> markdown.computeIfAbsent(table.collection(), unused -> new ArrayList<>())
                        .addAll(table.markdownPaths()));
        return new PagePlan(
                errors.attempt(() -> trusted(pages), List.of()),
                errors.attempt(() -> placeholders(pages), PagePlan.Placeholders.USUAL),
                mappings,
                markdown);
    }

    private static List<Did> trusted(YamlMap pages) {
        if (pages.itemsOf("trust").size() > MAX_TRUSTED) {
            throw pages.require("trust").error("an app may trust " + MAX_TRUSTED + " accounts");
        }
        return Errors.each(pages.itemsOf("trust"), account -> {
            if (!Did.isValid(account.name().strip())) {
                throw account.error(Quoting.quote(account.name())
                        + " is not a DID. A handle can change hands, so write the account's did:plc:… or did:web:…");
            }
            return new Did(account.name().strip());
        });
    }

    private PagePlan.Placeholders placeholders(YamlMap pages) {
        PagePlan.Placeholders usual = PagePlan.Placeholders.USUAL;
        return pages.find("placeholders")
                .map(written -> written.map().only("views", "block", "span"))
                .map(names -> new PagePlan.Placeholders(
                        names.find("views").map(this::nsid).orElse(usual.views()),
                        names.find("block").map(this::nsid).orElse(usual.block()),
                        names.find("span").map(this::nsid).orElse(usual.span())))
                .orElse(usual);
    }

    private Nsid nsid(Yaml written) {
        String name = app.environment.rename(written.name().strip());
        if (!Nsid.isValid(name)) {
            throw written.error(Quoting.quote(written.name()) + " is not an NSID, such as com.example.thing");
        }
        return new Nsid(name);
    }

    private Nsid collection(Yaml key) {
        return key.name().contains(".") ? nsid(key) : app.tables.get(key).collection();
    }

    private Mapping mapping(Nsid collection, YamlMap written) {
        errors.attempt(() -> written.only(MAPPING_KEYS));
        Map<Part, List<RecordPath>> paths = new EnumMap<>(Part.class);
        for (Part part : Part.values()) {
            errors.attempt(() -> written.find(part.key())
                    .ifPresent(names -> paths.put(part, Errors.each(names.items(), name -> path(collection, name)))));
        }
        Optional<PageLayout> layout =
                errors.attempt(() -> written.find("layout").map(PagesCompiler::layout), Optional.empty());
        return new Mapping(
                layout.orElse(null),
                paths,
                written.find("unlisted")
                        .map(where -> unlisted(collection, where))
                        .orElse(List.of()));
    }

    private static PageLayout layout(Yaml name) {
        return PageLayout.find(name.name().strip().toLowerCase(Locale.ROOT))
                .orElseThrow(() -> name.error("there is no layout " + Quoting.quote(name.name()) + "."
                        + Suggestions.hint(name.name(), PageLayout.keys())));
    }

    private List<Condition> unlisted(Nsid collection, Yaml where) {
        return app.tables.all().stream()
                .filter(table -> table.collection().equals(collection))
                .findFirst()
                .orElseThrow(() -> where.error("unlisted needs a table of " + collection))
                .conditions(app, where, "unlisted");
    }

    /** It is held against the collection's lexicon, if the app has that. */
    private RecordPath path(Nsid collection, Yaml written) {
        return lexicons.record(collection)
                .map(type -> new PathResolver(lexicons, type, false)
                        .key(written, written.name(), List.of())
                        .path())
                .orElseGet(() -> new RecordPath(
                        Stream.of(written.name().split("\\.", -1))
                                .map(step -> step(written, step))
                                .toList(),
                        null));
    }

    private static RecordPath.Step step(Yaml where, String text) {
        String field = text.replaceFirst("\\[]$", "");
        if (field.isBlank()) {
            throw where.error(Quoting.quote(where.name()) + " is not a path, such as title or images[].image");
        }
        return new RecordPath.Step(field, !field.equals(text));
    }
}
