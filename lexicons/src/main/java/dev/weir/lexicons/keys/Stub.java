package dev.weir.lexicons.keys;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.StringFormats;
import dev.weir.atproto.syntax.Tid;
import java.util.Optional;

/**
 * The public half of a private record. Its author has written all of it, so none of it is trusted.
 *
 * @param service as written, without any fragment
 * @param subject where the full record is said to be
 * @param cid the full record's, as its service reported it
 */
public record Stub(String service, String subject, String cid) {
    /** The property of the full record that says who may read it. */
    public static final String BOUNDARY = "boundary";

    private static final String SOURCE = "source";
    private static final String CREATED_AT = "createdAt";

    /** Empty for a record that is no stub. */
    public static Optional<Stub> of(MapValue record) {
        if (record.get(SOURCE) instanceof MapValue source
                && source.get("vary") instanceof Value.Text
                && source.get("subject") instanceof MapValue subject
                && source.get("service") instanceof Value.Text service) {
            return Optional.of(new Stub(
                    service.value().split("#", 2)[0],
                    subject.findText("uri").orElse(""),
                    subject.findText("cid").orElse("")));
        }
        return Optional.empty();
    }

    /** Whether services write this property into their stubs. */
    public static boolean hasProperty(String name) {
        return name.equals(SOURCE) || name.equals(CREATED_AT);
    }

    /** Whether it could ever open at this address: it stands for that very record, and names a service and a CID. */
    public boolean isSoundAt(RecordUri uri) {
        return subject.equals(uri.toString()) && Did.isValid(service) && StringFormats.isCid(cid);
    }

    /** When a stub says it was made, by a datetime or by the TID of a commit, in microseconds since 1970. */
    public static Optional<Long> timeOf(MapValue stub) {
        if (stub.get(CREATED_AT) instanceof Value.Text text && Tid.isValid(text.value())) {
            return Optional.of(Datetimes.toMicros(new Tid(text.value()).instant()));
        }
        return KeyType.TIME.normalize(stub.get(CREATED_AT)) instanceof Value.Int micros
                ? Optional.of(micros.value())
                : Optional.empty();
    }

    /** What a stub holds beyond the parts that a service writes, which follow no lexicon. */
    public static MapValue remainderOf(MapValue stub) {
        MapValue.Builder rest = stub.toBuilder().putText(SOURCE, null);
        return (timeOf(stub).isPresent() ? rest.putText(CREATED_AT, null) : rest).build();
    }
}
