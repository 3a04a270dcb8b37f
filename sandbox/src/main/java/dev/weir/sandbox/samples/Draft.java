package dev.weir.sandbox.samples;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.schema.StringFormat;
import dev.weir.sandbox.words.Dice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One sample in the making. What is optional and cannot be made is left out, and a union then tries another member. */
final class Draft {
    /** From this depth on, only what is required is written. */
    private static final int BARE_DEPTH = 5;

    private static final int MAX_DEPTH = 64;
    /** Roughly in bytes. Attempts that fail count too, so it also bounds the search. */
    private static final int BUDGET = 100_000;

    private static final int COST_OF_A_VALUE = 8;
    private static final int USUAL_ITEMS = 3;

    /**
     * Where a value goes.
     *
     * @param field the name of the nearest property
     * @param person whom the nearest object is about, so that its DID and its handle agree
     * @param open the definitions that are being written bare around it. Needing one again means that it has no end
     */
    private record Place(String field, int depth, Surroundings.Person person, Set<SchemaId> open) {
        boolean isBare() {
            return depth >= BARE_DEPTH;
        }

        Place inside(String name, Surroundings.Person about) {
            return new Place(name, depth + 1, about, open);
        }

        Place within(SchemaId definition) {
            Set<SchemaId> more = new HashSet<>(open);
            if (isBare() && !more.add(definition)) {
                throw new NoSampleException(definition + " must hold itself, without end");
            }
            return new Place(field, depth, person, more);
        }
    }

    private final LexiconSet lexicons;
    private final Dice dice;
    private final Links links;
    private final Instant time;
    private final Scalars scalars;
    private final Strings strings;
    private long budget = BUDGET;

    Draft(LexiconSet lexicons, Dice dice, Links links, Instant time) {
        this.lexicons = lexicons;
        this.dice = dice;
        this.links = links;
        this.time = time;
        scalars = new Scalars(dice);
        strings = new Strings(dice, links, time);
    }

    MapValue record(Schema.RecordType type) {
        return (MapValue) value(type, new Place("", 0, links.person(), Set.of()));
    }

    private Value value(Schema schema, Place place) {
        spend(COST_OF_A_VALUE, place);
        if (schema instanceof Schema.RefType ref) {
            return value(lexicons.get(ref.target()), place.within(ref.target()));
        } else if (schema instanceof Schema.RecordType type) {
            return typed(object(type.record(), place), type.collection().value());
        } else if (schema instanceof Schema.ObjectType type) {
            return object(type, place);
        } else if (schema instanceof Schema.ArrayType type) {
            return array(type, place);
        } else if (schema instanceof Schema.UnionType type) {
            return member(type, place);
        } else if (schema instanceof Schema.StringType type) {
            spend(Math.max(type.utf8Bytes().min(), type.graphemes().min()), place);
            return strings.make(type, place.field(), place.person());
        } else if (schema instanceof Schema.BytesType type) {
            spend(type.length().min(), place);
        }
        return scalars.make(schema, place.field());
    }

    private void spend(long cost, Place place) {
        if (cost > budget || place.depth() > MAX_DEPTH) {
            throw new NoSampleException(place.field() + " would make it larger than a sample may be");
        }
        budget -= Math.max(0, cost);
    }

    private MapValue object(Schema.ObjectType type, Place place) {
        MapValue.Builder object = MapValue.builder();
        Surroundings.Person person = links.person();
        // What is required comes first, while the budget lasts.
        for (String name : type.required()) {
            Schema schema = type.properties().getOrDefault(name, Schema.Plain.ANYTHING);
            Place inside = place.inside(name, person);
            object.put(
                    name,
                    type.nullable().contains(name)
                            ? attempt(schema, inside).orElse(Value.Null.NULL)
                            : value(schema, inside));
        }
        type.properties().forEach((name, schema) -> {
            if (!type.required().contains(name) && isWorthWriting(name, schema, place)) {
                attempt(schema, place.inside(name, person)).ifPresent(value -> object.put(name, value));
            }
        });
        if (hasFormat(type, "uri", StringFormat.AT_URI) && hasFormat(type, "cid", StringFormat.CID)) {
            Surroundings.Target target = links.record(place.field(), time);
            object.putText("uri", target.uri()).putText("cid", target.cid());
        }
        return object.build();
    }

    /** Most records have their times and their plain fields, and few have labels or a type that nobody lists. */
    private boolean isWorthWriting(String name, Schema schema, Place place) {
        if (place.isBare() || budget < BUDGET / 2) {
            return false;
        } else if (schema instanceof Schema.UnionType union) {
            return !union.members().isEmpty() && dice.oneIn(name.equals("labels") ? 20 : 2);
        }
        return name.equals("createdAt") || (place.depth() == 0 ? !dice.oneIn(4) : dice.oneIn(2));
    }

    private static boolean hasFormat(Schema.ObjectType type, String name, StringFormat format) {
        return type.properties().get(name) instanceof Schema.StringType text
                && text.format() == format
                && text.allowed().isEmpty();
    }

    private Optional<Value> attempt(Schema schema, Place place) {
        try {
            return Optional.of(value(schema, place));
        } catch (NoSampleException e) {
            return Optional.empty();
        }
    }

    private Value array(Schema.ArrayType type, Place place) {
        List<Value> items = new ArrayList<>();
        while (items.size() < type.length().min()) {
            items.add(value(type.items(), place.inside(place.field(), links.person())));
        }
        long wanted = place.isBare() ? 0 : Math.min(type.length().max(), dice.between(1, USUAL_ITEMS));
        for (int i = items.size(); i < wanted; i++) {
            attempt(type.items(), place.inside(place.field(), links.person()))
                    .filter(item -> !items.contains(item))
                    .ifPresent(items::add);
        }
        return new Value.Array(items);
    }

    private Value member(Schema.UnionType union, Place place) {
        for (SchemaId member : dice.shuffled(union.members().values())) {
            if (attempt(new Schema.RefType(member), place.inside(place.field(), place.person()))
                                    .orElse(null)
                            instanceof MapValue object
                    && !object.isBlob()) {
                return typed(object, member.toString());
            }
        }
        if (union.closed()) {
            throw new NoSampleException(place.field() + " is a closed union with no member that can be written");
        }
        return typed(scalars.anyObject(), "com.example.note");
    }

    private static MapValue typed(MapValue object, String type) {
        return object.toBuilder().put(MapValue.TYPE, type).build();
    }
}
