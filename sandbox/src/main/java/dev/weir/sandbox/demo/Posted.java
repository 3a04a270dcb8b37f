package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.sandbox.samples.Surroundings;
import java.util.Optional;

/** A record of the network, which others can point at. */
record Posted(RecordUri uri, Bytes block) implements Surroundings.Target {
    @Override
    public Cid cid() {
        return Cid.ofBlock(block);
    }

    MapValue value() {
        return DagCbor.decodeMap(block);
    }

    /** Whether the field names the record at {@code target}, by its AT-URI or in a strong ref. */
    boolean pointsAt(String field, RecordUri target) {
        MapValue value = value();
        return value.findText(field)
                .or(() -> value.find(field, MapValue.class).flatMap(ref -> ref.findText("uri")))
                .equals(Optional.of(target.toString()));
    }
}
