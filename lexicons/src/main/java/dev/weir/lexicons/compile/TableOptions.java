package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Relaxations;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What {@code app.yaml} says of a table.
 *
 * @param markdown the paths whose text is Markdown
 * @param verifies whether its records must carry valid ANProto messages
 * @param blocks the paths that hold rich text as blocks
 * @param written all its keys, for the conditions, which are compiled once every table is known
 */
record TableOptions(
        String name,
        Schema.RecordType type,
        PathResolver paths,
        boolean companion,
        Relaxations relaxed,
        RecordPath time,
        List<Key> markdown,
        List<Key> blocks,
        StubOptions stubs,
        boolean verifies,
        YamlMap written) {
    /** An option that is wrong is reported and left out, so that the table's views can still be checked. */
    static TableOptions read(AppDraft app, YamlMap.Entry entry, LexiconSet lexicons, Errors errors) {
        String name = entry.identifier("table");
        if (name.equals(ViewDraft.ACCOUNT)) {
            throw entry.key().error("account is built in, so a table needs another name");
        }
        boolean isLong = entry.value().isMap();
        YamlMap options = isLong ? entry.value().map() : new YamlMap(entry.value(), Map.of());
        errors.attempt(() -> options.only(
                "collection", "time", "keep", "public", "companion", "relax", "markdown", "blocks", "stubs", "verify"));
        Schema.RecordType type = recordType(app, isLong ? options.require("collection") : entry.value(), lexicons);
        Relaxations relaxed = errors.attempt(
                () -> options.find("relax")
                        .map(option -> RelaxCompiler.compile(option, lexicons, type))
                        .orElse(Relaxations.NONE),
                Relaxations.NONE);
        PathResolver paths = new PathResolver(
                lexicons, type, relaxed.isEmpty() && options.find("stubs").isEmpty());
        RecordPath usualTime = RecordPath.to("createdAt", null);
        return new TableOptions(
                name,
                type,
                paths,
                errors.attempt(() -> options.find("companion").map(Yaml::bool).orElse(false), false),
                relaxed,
                errors.attempt(
                        () -> options.find("time")
                                .map(path -> time(path, paths))
                                .orElse(usualTime),
                        usualTime),
                errors.attempt(
                        () -> Errors.each(options.itemsOf("markdown"), path -> markdown(path, paths)), List.of()),
                errors.attempt(() -> Errors.each(options.itemsOf("blocks"), path -> blocks(path, paths)), List.of()),
                errors.attempt(() -> StubOptions.read(options, paths), StubOptions.NONE),
                errors.attempt(() -> VerifyOption.read(options, lexicons, type), false),
                options);
    }

    private static Schema.RecordType recordType(AppDraft app, Yaml where, LexiconSet lexicons) {
        String text = app.environment.rename(where.name());
        List<String> known = lexicons.collections().stream().map(Nsid::value).toList();
        boolean isOtherKind = Nsid.isValid(text) && lexicons.defines(SchemaId.main(new Nsid(text)));
        return Optional.of(text)
                .filter(Nsid::isValid)
                .map(Nsid::new)
                .flatMap(lexicons::record)
                .orElseThrow(() -> where.error(
                        isOtherKind
                                ? "the lexicon " + text + " is not of the type \"record\", so it cannot be a table"
                                : "no file under lexicons/ defines a record type " + Quoting.quote(text) + "."
                                        + remedy(text, known)));
    }

    private static String remedy(String collection, List<String> known) {
        String hint = Suggestions.hint(collection, known);
        return hint.endsWith("?") || !Nsid.isValid(collection)
                ? hint
                : hint + " Copy its lexicon there, or if it is published, run: weir lexicons add " + collection;
    }

    private static RecordPath time(Yaml where, PathResolver paths) {
        Key.Property key = paths.key(where, where.name(), List.of());
        if (key.isMany() || (key.type() != KeyType.TIME && !key.type().isText())) {
            throw where.error(where.name() + " is not a single datetime, so it cannot be the record's time");
        }
        return key.path();
    }

    private static Key blocks(Yaml where, PathResolver paths) {
        Key key = paths.key(where, where.name(), List.of());
        if (key.type() != KeyType.PRESENCE && key.type() != KeyType.UNTYPED) {
            throw where.error(where.name()
                    + " is not an object or an array, so it cannot hold blocks. For a string, use markdown.");
        }
        return key;
    }

    private static Key markdown(Yaml where, PathResolver paths) {
        Key key = paths.key(where, where.name(), List.of());
        if (!key.type().isText()) {
            throw where.error(where.name() + " is not a string, so it cannot be Markdown");
        }
        return key;
    }
}
