package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Link;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Names;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view while the app is being compiled. It gives the names in conditions and orders their meaning. */
final class ViewDraft {
    /** What {@code of} says for a view of accounts. */
    static final String ACCOUNT = "account";

    private static final String DAY = "_day";
    private static final String URL = "_url";
    private static final String NAME = "_name";

    final String name;
    final @Nullable TableDraft table;
    final YamlMap definition;
    final Names<Field> fields = new Names<>("field");

    @Nullable
    Membership membership;

    @Nullable
    Membership ownMembership;

    List<WebAddress> addresses = List.of();
    List<RecordPath> omitted = List.of();

    private final AppDraft app;

    ViewDraft(AppDraft app, String name, @Nullable TableDraft table, YamlMap definition) {
        this.app = app;
        this.name = name;
        this.table = table;
        this.definition = definition;
    }

    Key identity() {
        return table == null ? Key.Builtin.AUTHOR : Key.Builtin.URI;
    }

    @Nullable
    Membership membershipFor(Audience audience) {
        return audience == Audience.AUTHOR ? ownMembership : membership;
    }

    TableDraft requireTable(Yaml where, String feature) {
        if (table == null) {
            throw where.error(name + " is a view of accounts, which cannot have " + feature);
        }
        return table;
    }

    /** What {@code text} names: one of our own keys, else a field of this view, else a path into the record. */
    Meaning resolve(Yaml where, String text) {
        boolean isOfReaders = text.equals(PrivateFilters.READER) || text.equals(PrivateFilters.BOUNDARY);
        if (table != null && table.stubs().isOn()) {
            return isOfReaders
                    ? new Meaning.OfPrivate(null)
                    : PrivateFilters.meaningOf(app, table.stubs(), resolvePublic(where, text), where);
        } else if (isOfReaders) {
            throw where.error("only a view of a table with stubs has " + text + ", and " + name + " is none");
        }
        return resolvePublic(where, text);
    }

    private Meaning resolvePublic(Yaml where, String text) {
        if (fields.has(text) || isLink(headOf(text))) {
            return field(where, text);
        } else if (text.equals(Key.Builtin.AUTHOR.column())) {
            return Meaning.of(Key.Builtin.AUTHOR);
        } else if (table == null) {
            if (text.equals(NAME)) {
                return new Meaning.OfTerm(Term.OfAccount.NAME, false);
            }
            throw where.error(name + " is a view of accounts, and has no " + Quoting.quote(text) + "."
                    + Suggestions.hint(text, with(Key.Builtin.AUTHOR.column(), NAME)));
        }
        return switch (text) {
            case "_uri" -> Meaning.of(Key.Builtin.URI);
            case "_rkey" -> Meaning.of(Key.Builtin.RKEY);
            case "_time" -> Meaning.of(Key.Builtin.TIME);
            case DAY -> Meaning.of(new Key.Converted(DAY, KeyType.DAY, Key.Builtin.TIME));
            case URL -> new Meaning.OfTerm(new Term.Url(requireAddresses(where)), false);
            case NAME -> throw where.error("only a view of accounts has _name, and " + name + " is one of records");
            default -> Meaning.of(table.paths.key(where, text, with("_uri", "_author", "_rkey", "_time", DAY, URL)));
        };
    }

    /** As {@link #resolve}, for where only the record itself can be read. {@code place} names that place. */
    Key recordKey(Yaml where, String text, String place) {
        boolean needsMore = text.equals(URL) || (fields.has(text) ? !isLink(text) : isLink(headOf(text)));
        return (needsMore ? Optional.<Key>empty() : resolve(where, text).asKey())
                .orElseThrow(() -> where.error(place + " can use only the record itself, and " + text + " needs more"));
    }

    private List<String> with(String... builtins) {
        return Stream.concat(Stream.of(builtins), fields.names().stream()).toList();
    }

    private List<WebAddress> requireAddresses(Yaml where) {
        if (definition.find("url").isEmpty()) {
            throw where.error(name + " has no _url. Give the view a url, such as \"https://example.com/{_rkey}\".");
        } else if (addresses.isEmpty()) {
            throw Errors.alreadyReported();
        }
        return addresses;
    }

    private static String headOf(String path) {
        return path.replaceFirst("(?s)(\\[])?(\\..*)?$", "");
    }

    private Meaning field(Yaml where, String text) {
        Field field = fields.get(fields.has(text) ? text : headOf(text), where);
        if (field instanceof Field.Linked linked) {
            return text.contains(".")
                    ? through(where, linked.link(), text.substring(text.indexOf('.') + 1))
                    : new Meaning.OfLink(linked.link());
        } else if (field instanceof Field.LinkCount count) {
            return new Meaning.OfTerm(new Term.LinkCount(count.linked().link()), false);
        } else if (field instanceof Field.Address) {
            throw where.error(text + " is an address that is made as it is shown, so no condition or order can use it");
        } else if (field instanceof Field.Attested) {
            throw where.error(text + " is checked as it is shown, so no condition or order can use it");
        } else if (field instanceof Field.Aggregate aggregate) {
            return new Meaning.OfTerm(new Term.Tallied(aggregate.tally()), field.needsViewer());
        }
        List<Selection> selections =
                field instanceof Field.One one ? List.of(one.selection()) : ((Field.Has) field).selections();
        return new Meaning.OfRows(selections.stream().map(Selection::rows).toList(), field.needsViewer());
    }

    private Meaning through(Yaml where, Link link, String rest) {
        ViewDraft target = app.view(link.view());
        Meaning inner = target.resolve(where, rest);
        if (inner instanceof Meaning.Through) {
            throw where.error("a path may take one step through a link, and " + where.name() + " takes more");
        }
        return new Meaning.Through(link, target, inner);
    }

    boolean isLink(String field) {
        return definition.entriesOf("fields").stream()
                .anyMatch(entry -> entry.name().equals(field)
                        && entry.value().isMap()
                        && entry.value().map().find("link").isPresent());
    }

    void store(Key key) {
        if (table != null) {
            table.store(key);
        }
    }
}
