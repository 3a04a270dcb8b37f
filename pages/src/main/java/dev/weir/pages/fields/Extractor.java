package dev.weir.pages.fields;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.pages.Mapping;
import dev.weir.lexicons.pages.Part;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Shown;
import dev.weir.richtext.model.Target;
import dev.weir.richtext.read.RichText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a record's fields their parts: by a mapping, then the fields that its lexicon declares, and then the others. */
public final class Extractor {
    /** Longer text is a body, not a title. */
    private static final int TITLE_LENGTH = 120;

    /** Parts of the protocol, and what only qualifies another field. */
    private static final Set<String> MACHINERY = Set.of(MapValue.TYPE, "facets", "labels", "langs", "entities", "via");

    private record Field(String name, Value value, Kind kind, boolean isLikely) {}

    private final Shown record;
    private final RichText reader;
    private final Map<Part, List<Fields.Found>> parts = new EnumMap<>(Part.class);
    private final Set<String> taken = new HashSet<>();
    private final Set<Part> mapped = EnumSet.noneOf(Part.class);

    private Extractor(Shown record, RichText reader) {
        this.record = record;
        this.reader = reader;
    }

    /** With the apps' mapping, if they have one. */
    public static Fields extract(Shown record, AppRules rules) {
        return extract(record, rules, rules.mapping(record.uri().collection()).orElse(null));
    }

    static Fields extract(Shown record, AppRules rules, @Nullable Mapping mapping) {
        Extractor extractor = new Extractor(record, rules.readerFor(record));
        if (mapping != null) {
            mapping.paths().forEach(extractor::follow);
            extractor.mapped.addAll(mapping.paths().keySet());
        }
        List<RecordPath> markdown = rules.markdown(record.uri().collection());
        if (!extractor.has(Part.BODY) && !extractor.has(Part.MARKDOWN)) {
            extractor.follow(Part.MARKDOWN, markdown);
        }
        List<List<Field>> groups =
                extractor.fields(rules.lexicons(record.uri().collection()).orElse(null));
        for (List<Field> group : groups) {
            extractor.assignByName(group);
            if (mapping == null || mapping.layout() == null) {
                group.forEach(extractor::assignByKind);
            }
        }
        if (mapping == null) {
            groups.forEach(extractor::keepDetails);
        }
        return new Fields(record, extractor.reader, extractor.parts, mapping, markdown);
    }

    private void follow(Part part, List<RecordPath> paths) {
        for (RecordPath path : paths) {
            taken.add(path.steps().get(0).field());
            path.all(record.value()).stream()
                    .filter(value ->
                            !(value instanceof Value.Text text && text.value().isBlank()))
                    .forEach(value -> add(part, path.toString(), value));
        }
    }

    /** Those that the lexicon declares, the required ones first; and the others. */
    private List<List<Field>> fields(@Nullable LexiconSet lexicons) {
        Map<String, Value> rest = new LinkedHashMap<>(record.value().fields());
        List<Field> declared = new ArrayList<>();
        if (lexicons != null) {
            Schema.ObjectType type =
                    lexicons.record(record.uri().collection()).orElseThrow().record();
            type.properties().forEach((name, schema) -> {
                Value value = rest.remove(name);
                if (value != null) {
                    declared.add(new Field(
                            name,
                            value,
                            Kind.of(value, lexicons.follow(schema), reader),
                            type.required().contains(name)));
                }
            });
            declared.sort(Comparator.comparing(field -> !field.isLikely()));
        }
        List<Field> others = new ArrayList<>();
        rest.forEach(
                (name, value) -> others.add(new Field(name, value, Kind.of(value, null, reader), lexicons == null)));
        return List.of(declared, others);
    }

    private void assignByName(List<Field> fields) {
        for (CommonNames common : CommonNames.ALL) {
            for (String name : common.names()) {
                fields.stream()
                        .filter(field ->
                                field.name().equals(name) && common.kinds().contains(field.kind()))
                        .filter(field -> common.part() != Part.URL
                                || Target.web(Values.text(field.value())).isPresent())
                        .forEach(field -> take(common.part(), field));
            }
        }
    }

    private void assignByKind(Field field) {
        if (MACHINERY.contains(field.name())) {
            return;
        }
        Part part = switch (field.kind()) {
            case PICTURE -> Part.IMAGE;
            case SOUND -> Part.AUDIO;
            case DOCUMENT -> Part.BODY;
            case TEXT -> partOfText(field);
            case WEB -> field.isLikely() ? Part.URL : null;
            case TIME -> field.isLikely() ? Part.TIME : null;
            case REFERENCE -> field.isLikely() && !isAuthor(field.value()) ? Part.SUBJECT : null;
            case LIST -> partOfList(field);
            default -> null;
        };
        if (part != null && (part == Part.IMAGE || !has(part))) {
            take(part, field);
        }
    }

    private @Nullable Part partOfText(Field field) {
        if (has(Part.BODY) || has(Part.MARKDOWN)) {
            return null;
        }
        String text = Values.text(field.value());
        if (text.length() > TITLE_LENGTH || text.contains("\n")) {
            return Part.BODY;
        }
        return field.isLikely() && !has(Part.SUBJECT) && !has(Part.URL) ? Part.TITLE : null;
    }

    private @Nullable Part partOfList(Field field) {
        if (BlobRef.allIn(field.value()).stream().anyMatch(Kind::isPicture)) {
            return has(Part.BODY) || has(Part.MARKDOWN) ? null : Part.IMAGE; // a text shows its own
        }
        return field.isLikely() && !Values.entries(List.of(field.value())).isEmpty() ? Part.ITEMS : null;
    }

    private boolean isAuthor(Value value) {
        return Kind.reference(value).equals(Optional.of(new AtUri(record.uri().did(), null, null)));
    }

    private void keepDetails(List<Field> fields) {
        fields.stream()
                .filter(field -> field.kind() != Kind.NOTHING && !MACHINERY.contains(field.name()))
                .forEach(field -> take(Part.DETAILS, field));
    }

    /** A part that has its field already takes another only to fall back on. */
    private void take(Part part, Field field) {
        boolean isOpen = !has(part)
                || Set.of(Part.IMAGE, Part.AUDIO, Part.DETAILS).contains(part)
                || (part == Part.BODY && repeatsBody(field));
        if (isOpen && !mapped.contains(part) && taken.add(field.name())) {
            add(part, field.name(), field.value());
        }
    }

    /** Text beside blocks, or that is called plain, says what the body does. Any other second text is a detail. */
    private boolean repeatsBody(Field field) {
        return Set.of("plaintext", "textContent").contains(field.name())
                || parts.getOrDefault(Part.BODY, List.of()).stream()
                        .noneMatch(found -> found.value() instanceof Value.Text);
    }

    private void add(Part part, String path, Value value) {
        parts.computeIfAbsent(part, unused -> new ArrayList<>()).add(new Fields.Found(path, value));
    }

    private boolean has(Part part) {
        return parts.containsKey(part);
    }
}
