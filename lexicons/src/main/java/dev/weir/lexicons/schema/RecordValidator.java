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

    public RecordValidator(LexiconSet lexicons) {
        this.lexicons = lexicons;
    }

    /** Returns null for a valid record. */
    public @Nullable Violation check(Schema.RecordType type, RecordKey rkey, MapValue record) {
        Violation violation = DataModel.check(record);
        if (violation == null) {
            violation = check(type, record);
        }
        if (violation == null && !fits(type.key(), rkey.value())) {
            return Violation.of("the record key " + rkey + " is not of the kind " + Quoting.quote(type.key()));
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

    private @Nullable Violation check(Schema declared, Value value) {
        Schema schema = lexicons.follow(declared);
        if (schema instanceof Schema.ObjectType object) {
            return isObject(value) ? checkObject(object, (MapValue) value) : ScalarChecks.expected("an object", value);
        } else if (schema instanceof Schema.ArrayType type) {
            return value instanceof Value.Array array
                    ? checkArray(type, array.items())
                    : ScalarChecks.expected("an array", value);
        } else if (schema instanceof Schema.UnionType union) {
            return isObject(value) ? checkUnion(union, (MapValue) value) : ScalarChecks.expected("an object", value);
        } else if (schema instanceof Schema.RecordType record) {
            return value instanceof MapValue map
                            && !map.findText(MapValue.TYPE)
                                    .orElse("")
                                    .equals(record.collection().value())
                    ? Violation.of("must be " + record.collection()).inField(MapValue.TYPE)
                    : check(record.record(), value);
        } else if (schema == Schema.Plain.UNKNOWN) {
            return isObject(value) ? null : ScalarChecks.expected("an object", value);
        }
        return ScalarChecks.check(schema, value);
    }

    private static boolean isObject(Value value) {
        return value instanceof MapValue map && !map.isBlob();
    }

    private @Nullable Violation checkObject(Schema.ObjectType type, MapValue object) {
        for (String name : type.required()) {
            if (object.get(name) == null) {
                return Violation.of("is required").inField(name);
            }
        }
        for (Map.Entry<String, Schema> property : type.properties().entrySet()) {
            Value value = object.get(property.getKey());
            if (value != null && !(value == Value.Null.NULL && type.nullable().contains(property.getKey()))) {
                Violation violation = check(property.getValue(), value);
                if (violation != null) {
                    return violation.inField(property.getKey());
                }
            }
        }
        return null;
    }

    private @Nullable Violation checkArray(Schema.ArrayType type, List<Value> items) {
        Violation violation = ScalarChecks.length(type.length(), items.size(), "items");
        for (int i = 0; violation == null && i < items.size(); i++) {
            Violation inner = check(type.items(), items.get(i));
            violation = inner == null ? null : inner.inItem(i);
        }
        return violation;
    }

    private @Nullable Violation checkUnion(Schema.UnionType union, MapValue value) {
        String type = value.findText(MapValue.TYPE).orElse(null);
        if (type == null) {
            return Violation.of("is required in a member of a union").inField(MapValue.TYPE);
        }
        if (type.endsWith('#' + SchemaId.MAIN)) {
            return Violation.of("must not end in #main").inField(MapValue.TYPE);
        }
        SchemaId member = union.members().get(type);
        if (member == null) {
            return union.closed()
                    ? Violation.of("must be one of "
                                    + String.join(", ", union.members().keySet()))
                            .inField(MapValue.TYPE)
                    : null;
        }
        // Unions that are members of each other would go round for ever on the same value.
        return lexicons.get(member) instanceof Schema.UnionType ? null : check(lexicons.get(member), value);
    }
}
