package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.writes.Uploads;
import dev.weir.lexicons.writes.Writable;
import dev.weir.lexicons.writes.Writes;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Compiles the keys {@code writes} and {@code include}. It asks for nothing to be stored. */
final class WritesCompiler {
    private static final String ALL = "all";
    private static final List<String> ACTIONS = List.of("create", "update", "delete", ALL);

    private final AppDraft app;
    private final LexiconSet lexicons;
    private final Map<String, Set<Action>> actions = new LinkedHashMap<>();
    private final Map<String, String> tablesBySegment = new HashMap<>();
    private final Map<Nsid, Schema.PermissionSetType> sets = new LinkedHashMap<>();

    WritesCompiler(AppDraft app, LexiconSet lexicons) {
        this.app = app;
        this.lexicons = lexicons;
    }

    void read(YamlMap file, String namespace, Errors errors) {
        errors.attempt(() -> tablesIn(file).forEach(entry -> errors.attempt(() -> table(entry, namespace))));
        Optional.ofNullable(app.environment.include())
                .or(() -> file.find("include"))
                .ifPresent(list -> list.items().forEach(set -> errors.attempt(() -> include(set))));
        if (!actions.isEmpty()) {
            errors.attempt(() -> file.entriesOf("queries").forEach(WritesCompiler::refuseClash));
        }
    }

    Writes build(Map<String, Table> tables) {
        List<Writable> writable = actions.entrySet().stream()
                .map(entry -> new Writable(
                        requireNonNull(tables.get(entry.getKey())),
                        Writable.segmentOf(entry.getKey()),
                        entry.getValue()))
                .toList();
        return new Writes(writable, Uploads.of(writable, lexicons), Collections.unmodifiableMap(sets));
    }

    private static Collection<YamlMap.Entry> tablesIn(YamlMap file) {
        Yaml written = file.find("writes").orElse(null);
        if (written != null && !written.isMap() && !written.isNull()) {
            throw written.error("expected keys and values here: each table with what may be done to it, such as"
                    + " {likes: [create, delete], tracks: all}");
        }
        return file.entriesOf("writes");
    }

    private void table(YamlMap.Entry entry, String namespace) {
        TableDraft table = app.tables.get(entry.key());
        String segment = Writable.segmentOf(table.name);
        String procedure = namespace + '.' + segment + ".create";
        String rival = tablesBySegment.putIfAbsent(segment, table.name);
        if (rival != null) {
            throw entry.key()
                    .error("the tables " + rival + " and " + table.name + " would both be written by " + procedure
                            + ". Rename one.");
        } else if (!namespace.isEmpty() && !Nsid.isValid(procedure)) {
            throw entry.key().error(procedure + " is too long for an NSID. Shorten the table's name.");
        }
        Set<Action> allowed = EnumSet.noneOf(Action.class);
        Errors.each(entry.value().items(), WritesCompiler::actions).forEach(allowed::addAll);
        if (!allowed.isEmpty() && table.stubs().isOn()) {
            throw entry.key()
                    .error(
                            table.name
                                    + " has stubs, so it cannot be written: Weir writes to the public repository, where a private record would be published");
        } else if (!allowed.isEmpty()) {
            actions.put(table.name, allowed);
        }
    }

    private static Set<Action> actions(Yaml written) {
        String name = written.name().toLowerCase(Locale.ROOT);
        return name.equals(ALL)
                ? Action.ALL
                : Set.of(Action.named(name.equals("put") ? "update" : name)
                        .orElseThrow(() -> written.error(Quoting.quote(written.name())
                                + " is not create, update, delete or all." + Suggestions.hint(name, ACTIONS))));
    }

    private void include(Yaml written) {
        String id = app.environment.rename(written.name().replaceFirst("^include:", ""));
        if (!Nsid.isValid(id) || !(lexicons.get(SchemaId.main(new Nsid(id))) instanceof Schema.PermissionSetType set)) {
            throw written.error("no file under lexicons/ defines a permission set " + Quoting.quote(id)
                    + ". Weir reads it to know what else to ask for: get it with weir lexicons add.");
        }
        sets.put(new Nsid(id), set);
    }

    private static void refuseClash(YamlMap.Entry query) {
        if (query.name().equals(Writes.UPLOAD)) {
            throw query.key().error(Writes.UPLOAD + " is the procedure for uploads, so a query needs another name");
        }
    }
}
