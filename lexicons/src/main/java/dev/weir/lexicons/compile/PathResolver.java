package dev.weir.lexicons.compile;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyText;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.tables.Column;
import dev.weir.lexicons.yaml.Yaml;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Follows a path of an app file through a record's lexicon, to learn what is at its end. */
final class PathResolver {
    private static final SchemaId STRONG_REF = SchemaId.main(new Nsid("com.atproto.repo.strongRef"));

    private final LexiconSet lexicons;
    private final Schema.RecordType record;

    /** False for a table that relaxes its lexicon: an index must then have room for any text. */
    private final boolean lengthsHold;

    /** A path, and the schema at its end as the lexicon writes it. */
    private record Resolved(RecordPath path, Schema schema) {}

    PathResolver(LexiconSet lexicons, Schema.RecordType record, boolean lengthsHold) {
        this.lengthsHold = lengthsHold;
        this.lexicons = lexicons;
        this.record = record;
    }

    /**
     * The key for the value at a path.
     *
     * @param others the names besides properties that the path might have been meant as
     */
    Key.Property key(Yaml where, String text, Collection<String> others) {
        Resolved resolved = resolve(where, text, others);
        KeyType type = keyType(resolved.schema());
        int maxBytes = type.sqlType() == SqlType.TEXT ? KeyText.MAX_BYTES : Long.BYTES;
        // Deeper down may be a union, whose other members allow longer texts.
        if (lengthsHold
                && resolved.path().steps().size() == 1
                && type.sqlType() == SqlType.TEXT
                && lexicons.follow(resolved.schema()) instanceof Schema.StringType string) {
            // Escaping can double a text's length.
            maxBytes = (int) Math.min(maxBytes, 2 * Math.min(string.utf8Bytes().max(), maxBytes));
        }
        return new Key.Property(SqlNames.withHash("_key_" + text, text), type, resolved.path(), maxBytes);
    }

    /** The typed column for a property of the record itself. */
    Column column(String sqlName, String property, Schema declared) {
        Schema schema = lexicons.follow(declared);
        SqlType type = keyType(declared).sqlType();
        if (schema instanceof Schema.BytesType) {
            type = SqlType.BYTEA;
        } else if (schema == Schema.Plain.ANYTHING || keyType(declared) == KeyType.PRESENCE) {
            type = SqlType.JSONB;
        }
        return new Column(sqlName, type, RecordPath.to(property, schema.fallback()));
    }

    private Resolved resolve(Yaml where, String text, Collection<String> others) {
        List<RecordPath.Step> steps = new ArrayList<>();
        Schema schema = record;
        for (String part :
                record.record().properties().containsKey(text) ? new String[] {text} : text.split("\\.", -1)) {
            boolean each = part.endsWith("[]");
            String field = each ? part.substring(0, part.length() - 2) : part;
            String parent = steps.isEmpty() ? record.collection().value() : new RecordPath(steps, null).toString();
            schema = property(where, parent, schema, field, steps.isEmpty() ? others : List.of());
            if (each && lexicons.follow(schema) instanceof Schema.ArrayType array) {
                schema = array.items();
            } else if (each && lexicons.follow(schema) != Schema.Plain.ANYTHING) {
                throw where.error(field + " is not an array, so leave out the []");
            }
            steps.add(new RecordPath.Step(field, each));
        }
        return new Resolved(
                new RecordPath(List.copyOf(steps), lexicons.follow(schema).fallback()), schema);
    }

    private Schema property(Yaml where, String parent, Schema declared, String field, Collection<String> others) {
        Schema schema = lexicons.follow(declared);
        if (schema instanceof Schema.ArrayType) {
            throw where.error(parent + " is an array. Write " + parent + "[]." + field + " to look inside its items.");
        }
        if (schema == Schema.Plain.ANYTHING
                || schema == Schema.Plain.UNKNOWN
                || field.equals(MapValue.TYPE)
                || (schema instanceof Schema.UnionType union && union.members().isEmpty())) {
            return Schema.Plain.ANYTHING;
        }
        Map<String, Schema> properties = properties(schema);
        Schema property = properties.get(field);
        if (property == null) {
            List<String> names = Stream.concat(properties.keySet().stream(), others.stream())
                    .distinct()
                    .toList();
            throw where.error(parent + " has no property " + Quoting.quote(field) + "." + hint(field, names));
        }
        return property;
    }

    /** Two slips come from the look of an answer, and are no misspellings. */
    private static String hint(String field, List<String> names) {
        boolean isAtTop = names.contains("_author");
        if (isAtTop && field.equals("record")) {
            return " A path starts inside the record, so leave that step out.";
        }
        return isAtTop && field.equals("did") ? " The record's account is _author." : Suggestions.hint(field, names);
    }

    /** A union has the properties of all its members; one that they give different types has none. */
    private Map<String, Schema> properties(Schema schema) {
        if (schema instanceof Schema.UnionType union) {
            Map<String, Schema> merged = new LinkedHashMap<>();
            union.members().values().stream()
                    .map(lexicons::get)
                    .filter(member -> !(member instanceof Schema.UnionType))
                    .forEach(member -> properties(member)
                            .forEach((name, type) -> merged.merge(
                                    name, type, (a, b) -> keyType(a) == keyType(b) ? a : Schema.Plain.ANYTHING)));
            return merged;
        }
        if (schema instanceof Schema.RecordType inner) {
            return inner.record().properties();
        }
        return schema instanceof Schema.ObjectType object ? object.properties() : Map.of();
    }

    private KeyType keyType(Schema declared) {
        if (declared instanceof Schema.RefType ref && ref.target().equals(STRONG_REF)) {
            return KeyType.AT_URI;
        }
        Schema schema = lexicons.follow(declared);
        if (schema instanceof Schema.StringType string) {
            return string.format() == null
                    ? KeyType.TEXT
                    : switch (string.format()) {
                        case DATETIME -> KeyType.TIME;
                        case DID -> KeyType.DID;
                        case AT_URI -> KeyType.AT_URI;
                        default -> KeyType.TEXT;
                    };
        } else if (schema instanceof Schema.IntegerType) {
            return KeyType.INTEGER;
        } else if (schema instanceof Schema.BooleanType) {
            return KeyType.BOOLEAN;
        }
        if (schema == Schema.Plain.ANYTHING) {
            return KeyType.UNTYPED;
        }
        return schema == Schema.Plain.LINK || schema instanceof Schema.TokenType ? KeyType.TEXT : KeyType.PRESENCE;
    }

    /** The path of a media field, which must lead to a blob or to text. */
    RecordPath media(Yaml where) {
        Resolved resolved = resolve(where, where.name(), List.of());
        Schema schema = lexicons.follow(resolved.schema());
        if (schema instanceof Schema.ArrayType) {
            throw where.error(where.name() + " is an array. Write \"" + where.name() + "[]\" for each of its items.");
        } else if (!(schema instanceof Schema.BlobType || schema instanceof Schema.StringType)
                && schema != Schema.Plain.ANYTHING) {
            throw where.error(where.name() + " is neither a blob nor a web address, so it cannot be media");
        }
        return resolved.path();
    }

    /** The path of a link, which must lead to something that can hold an address. */
    RecordPath link(Yaml where) {
        if (Key.Link.OWN_KEYS.containsKey(where.name())) {
            return RecordPath.to(where.name(), null);
        }
        Resolved resolved = resolve(where, where.name(), List.of());
        Schema schema = lexicons.follow(resolved.schema());
        if (schema instanceof Schema.ArrayType) {
            throw where.error(
                    where.name() + " is an array. Write \"" + where.name() + "[]\" to follow each of its items.");
        }
        if (keyType(resolved.schema()).sqlType() != SqlType.TEXT
                && !properties(schema).containsKey("uri")) {
            throw where.error(where.name() + " is not a strong ref, an AT-URI or a DID, so it cannot be a link");
        }
        return resolved.path();
    }
}
