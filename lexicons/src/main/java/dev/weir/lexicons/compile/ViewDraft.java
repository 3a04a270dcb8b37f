package dev.weir.lexicons.compile;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.Field;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.Membership;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view while the app is being compiled. It gives the names in conditions and orders their meaning. */
final class ViewDraft {
    /** What {@code of} says for a view of accounts. */
    static final String ACCOUNT = "account";

    final String name;
    final @Nullable TableDraft table;
    final YamlMap definition;
    final Names<Field> fields = new Names<>("field");
    final Set<String> fieldNames;

    @Nullable
    Membership membership;

    ViewDraft(String name, @Nullable TableDraft table, YamlMap definition) {
        this.name = name;
        this.table = table;
        this.definition = definition;
        fieldNames =
                definition.entriesOf("fields").stream().map(YamlMap.Entry::name).collect(toSet());
    }

    Key identity() {
        return table == null ? Key.Builtin.AUTHOR : Key.Builtin.URI;
    }

    TableDraft requireTable(Yaml where, String feature) {
        if (table == null) {
            throw where.error(name + " is a view of accounts, which cannot have " + feature);
        }
        return table;
    }

    /** What {@code text} names: one of our own keys, else a link of this view, else a path into the record. */
    Key key(Yaml where, String text) {
        Map<String, Key> builtins =
                Arrays.stream(Key.Builtin.values()).collect(Collectors.toMap(Key::column, key -> key));
        if (text.equals(Key.Builtin.AUTHOR.column())) {
            return Key.Builtin.AUTHOR;
        }
        if (table == null) {
            throw where.error(name + " is a view of accounts, which can be chosen by _author only, not by "
                    + Quoting.quote(text));
        }
        if (builtins.containsKey(text)) {
            return builtins.get(text);
        }
        if (!fieldNames.contains(text)) {
            return table.paths.key(
                    where,
                    text,
                    Stream.concat(builtins.keySet().stream(), fieldNames.stream())
                            .toList());
        }
        if (isLink(text)) {
            return link(text).key();
        }
        throw where.error("the field " + text + " is not a link, so it cannot be compared or sorted by");
    }

    /** As {@link #key}, for where an array will not do. */
    Key singleKey(Yaml where, String text) {
        Key key = key(where, text);
        if (key.isMany()) {
            throw where.error(text + " has several values, and only a view's own where can test those");
        }
        return key;
    }

    boolean isLink(String field) {
        return definition.entriesOf("fields").stream()
                .anyMatch(entry -> entry.name().equals(field)
                        && entry.value().isMap()
                        && entry.value().map().find("link").isPresent());
    }

    Field.Link link(String field) {
        return fields.all().stream()
                .filter(found -> found.name().equals(field))
                .map(Field.Link.class::cast)
                .findFirst()
                .orElseThrow(Errors::alreadyReported);
    }
}
