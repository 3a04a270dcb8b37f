package dev.weir.lexicons.schema;

import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.Tid;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks records against their lexicon, and names the path of the first thing that is wrong. */
public final class RecordValidator {
    private final LexiconSet lexicons;
    private final boolean unknownIsAnything;

    public RecordValidator(LexiconSet lexicons) {
        this(lexicons, false);
    }

    private RecordValidator(LexiconSet lexicons, boolean unknownIsAnything) {
        this.lexicons = lexicons;
        this.unknownIsAnything = unknownIsAnything;
    }

    /** For a value that is no record. Here {@code unknown} takes any value, and not only an object. Null if it is valid. */
    public static @Nullable Violation checkLoosely(LexiconSet lexicons, Schema schema, Value value) {
        return new RecordValidator(lexicons, true).check(schema, value, Relaxations.NONE);
    }

    /** Returns null for a valid record. */
    public @Nullable Violation check(Schema.RecordType type, RecordKey rkey, MapValue record) {
        return check(type, rkey, record, Relaxations.NONE);
    }

    /** Returns null for a record that breaks no constraint but the relaxed ones. The data model always holds. */
    public @Nullable Violation check(Schema.RecordType type, RecordKey rkey, MapValue record, Relaxations relaxed) {
        Violation violation = DataModel.check(record);
        if (violation == null) {
            violation = check(type, record, relaxed);
        }
        if (violation == null
                && !fits(type.key(), rkey.value())
                && !relaxed.at(Relaxations.RECORD_KEY).lifts(Constraint.KEY)) {
            return Constraint.KEY
                    .broken("the record key " + rkey + " is not of the kind " + Quoting.quote(type.key()))
                    .placedAt(Relaxations.RECORD_KEY);
        }
        return violation;
    }

    private static boolean fits(String kind, String rkey) {
        return switch (kind) {
            case "any" -> true;
            case "tid" -> Tid.isValid(rkey);
            case "nsid" -> Nsid.isValid(rkey);
            default -> kind.equals("literal:" + rkey);
        };
    }

    private @Nullable Violation check(Schema declared, Value value, Relaxations relaxed) {
        Schema schema = lexicons.follow(declared);
        if (schema instanceof Schema.ObjectType object) {
            return isObject(value)
                    ? checkObject(object, (MapValue) value, relaxed)
                    : ScalarChecks.expected("an object", value, relaxed);
        } else if (schema instanceof Schema.ArrayType type) {
            return value instanceof Value.Array array
                    ? checkArray(type, array.items(), relaxed)
                    : ScalarChecks.expected("an array", value, relaxed);
        } else if (schema instanceof Schema.UnionType union) {
            return isObject(value)
                    ? checkUnion(union, (MapValue) value, relaxed)
                    : ScalarChecks.expected("an object", value, relaxed);
        } else if (schema instanceof Schema.RecordType record) {
            Violation violation = value instanceof MapValue map ? checkType(record, map, relaxed) : null;
            return violation == null ? check(record.record(), value, relaxed) : violation;
        } else if (schema == Schema.Plain.UNKNOWN) {
            return unknownIsAnything || isObject(value) ? null : ScalarChecks.expected("an object", value, relaxed);
        }
        return ScalarChecks.check(schema, value, relaxed);
    }

    private static boolean isObject(Value value) {
        return value instanceof MapValue map && !map.isBlob();
    }

    private static @Nullable Violation checkType(Schema.RecordType record, MapValue value, Relaxations relaxed) {
        String type = value.findText(MapValue.TYPE).orElse(null);
        return record.collection().value().equals(type)
                ? null
                : brokenType(
                        type == null ? Constraint.REQUIRED : Constraint.CONST,
                        "must be " + record.collection(),
                        relaxed);
    }

    private static @Nullable Violation brokenType(Constraint constraint, String problem, Relaxations relaxed) {
        return relaxed.at(MapValue.TYPE).lifts(constraint)
                ? null
                : constraint.broken(problem).inField(MapValue.TYPE);
    }

    private @Nullable Violation checkObject(Schema.ObjectType type, MapValue object, Relaxations relaxed) {
        for (String name : type.required()) {
            if (object.get(name) == null && !relaxed.at(name).lifts(Constraint.REQUIRED)) {
                return Constraint.REQUIRED.broken("is required").inField(name);
            }
        }
        for (Map.Entry<String, Schema> property : type.properties().entrySet()) {
            String name = property.getKey();
            Value value = object.get(name);
            boolean isNull = value == Value.Null.NULL;
            if (value == null
                    || (isNull
                            && (type.nullable().contains(name)
                                    || relaxed.at(name).lifts(Constraint.NULLABLE)))) {
                continue;
            }
            Violation violation = check(property.getValue(), value, relaxed.at(name));
            if (violation != null) {
                return (isNull ? Constraint.NULLABLE.broken(violation.problem()) : violation).inField(name);
            }
        }
        return null;
    }

    private @Nullable Violation checkArray(Schema.ArrayType type, List<Value> items, Relaxations relaxed) {
        Violation violation = ScalarChecks.length(type.length(), items.size(), "items", relaxed);
        for (int i = 0; violation == null && i < items.size(); i++) {
            Violation inner = check(type.items(), items.get(i), relaxed.at(Relaxations.ITEMS));
            violation = inner == null ? null : inner.inItem(i);
        }
        return violation;
    }

    private @Nullable Violation checkUnion(Schema.UnionType union, MapValue value, Relaxations relaxed) {
        String type = value.findText(MapValue.TYPE).orElse(null);
        if (type == null) {
            return brokenType(Constraint.REQUIRED, "is required in a member of a union", relaxed);
        }
        if (type.endsWith('#' + SchemaId.MAIN)) {
            return brokenType(Constraint.FORMAT, "must not end in #main", relaxed);
        }
        SchemaId member = union.members().get(type);
        if (member == null) {
            return union.closed() && !relaxed.lifts(Constraint.CLOSED)
                    ? Constraint.CLOSED
                            .broken("must be one of "
                                    + String.join(", ", union.members().keySet()))
                            .inPart(MapValue.TYPE)
                    : null;
        }
        // Unions that are members of each other would go round for ever on the same value.
        return lexicons.get(member) instanceof Schema.UnionType ? null : check(lexicons.get(member), value, relaxed);
    }
}
