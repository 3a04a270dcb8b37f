package dev.weir.lexicons.api;

import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;

/** Whether a lexicon keeps to the language, which Weir does not insist on and Bluesky's tools do. */
final class Conformance {
    private Conformance() {}

    static boolean holdsFor(Lexicon lexicon, LexiconSet all) {
        return lexicon.flaws().isEmpty()
                && lexicon.references().stream().allMatch(all::defines)
                && lexicon.definitions().values().stream().allMatch(definition -> holdsFor(definition, all));
    }

    private static boolean holdsFor(Schema schema, LexiconSet all) {
        if (schema instanceof Schema.RecordType record) {
            return holdsFor(record.record(), all);
        } else if (schema instanceof Schema.ObjectType object) {
            return object.properties().keySet().containsAll(object.required())
                    && object.properties().values().stream()
                            .allMatch(property -> !isObject(property) && holdsFor(property, all));
        } else if (schema instanceof Schema.ArrayType array) {
            return !isObject(array.items())
                    && !(array.items() instanceof Schema.ArrayType)
                    && holdsFor(array.items(), all);
        }
        return !(schema instanceof Schema.UnionType union)
                || union.members().values().stream().map(all::get).allMatch(Conformance::isObject);
    }

    private static boolean isObject(Schema schema) {
        return schema instanceof Schema.ObjectType || schema instanceof Schema.RecordType;
    }
}
