package dev.weir.atproto.data;

import java.util.List;

/** A value of the data model. There are no floats. Spec: https://atproto.com/specs/data-model */
public sealed interface Value permits Value.Null, Value.Bool, Value.Int, Value.Text, Value.Array, MapValue, Bytes, Cid {
    /** Null, which differs from absent. */
    enum Null implements Value {
        NULL
    }

    /** True or false. */
    record Bool(boolean value) implements Value {}

    /** A signed 64-bit integer. */
    record Int(long value) implements Value {}

    /** Any Unicode text, U+0000 included. */
    record Text(String value) implements Value {}

    /** A list of values. */
    record Array(List<Value> items) implements Value {
        public Array {
            items = List.copyOf(items);
        }
    }

    /** What to call this value's type in a message. */
    default String typeName() {
        if (this instanceof Null) {
            return "null";
        } else if (this instanceof Bool) {
            return "a boolean";
        } else if (this instanceof Int) {
            return "an integer";
        } else if (this instanceof Text) {
            return "a string";
        } else if (this instanceof Array) {
            return "an array";
        } else if (this instanceof MapValue map) {
            return map.isBlob() ? "a blob" : "an object";
        }
        return this instanceof Cid ? "a link" : "bytes";
    }
}
