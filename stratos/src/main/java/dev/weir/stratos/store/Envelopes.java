package dev.weir.stratos.store;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.keys.Sealer;
import java.util.Optional;

/** Seals a private record for its URI. All that decides who may read it is inside, so no column needs to be trusted. */
public final class Envelopes {
    private static final int FORMAT = 1;

    private final Sealer sealer;

    public Envelopes(Keyring keys) {
        sealer = new Sealer(keys, "private records");
    }

    Bytes seal(PrivateRecord record) {
        MapValue envelope = MapValue.builder()
                .put("v", FORMAT)
                .put("service", record.service().value())
                .put("cid", record.cid())
                .put("origin", record.origin().name())
                .put("value", DagCbor.encode(record.value()))
                .build();
        return sealer.seal(DagCbor.encode(envelope), record.uri().toString());
    }

    /** Empty if a newer Weir wrote it. */
    public Optional<PrivateRecord> open(RecordUri uri, Bytes sealed) throws SealException {
        MapValue envelope = DagCbor.decodeMap(sealer.open(sealed, uri.toString()));
        return envelope.integer("v") != FORMAT
                ? Optional.empty()
                : Optional.of(new PrivateRecord(
                        uri,
                        new Did(envelope.text("service")),
                        envelope.text("cid"),
                        PrivateRecord.Origin.valueOf(envelope.text("origin")),
                        DagCbor.decodeMap(envelope.require("value", Bytes.class))));
    }
}
