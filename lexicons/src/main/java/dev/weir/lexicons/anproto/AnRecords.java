package dev.weir.lexicons.anproto;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.schema.Relaxations;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rules for records that carry an {@link AnMessage}, whatever their collection is called. */
public final class AnRecords {
    /** The value of a table's {@code verify}, and the constraint that a refused record breaks. It cannot be relaxed. */
    public static final String RULE = "anproto";

    public static final String MESSAGE = "anmsg";
    public static final String ID = "anhash";
    public static final String CONTENT = "anblob";
    public static final String CONTENT_HASH = "blobhash";

    private AnRecords() {}

    /** What is wrong with the signature, the id or the record key, or null. */
    public static @Nullable Violation check(RecordKey rkey, MapValue record) {
        if (!(record.get(MESSAGE) instanceof Value.Text text)) {
            return broken(MESSAGE, "must be a string with an ANProto message");
        }
        try {
            if (!new AnMessage(text.value()).isSigned()) {
                return broken(MESSAGE, "has a signature that its key did not make");
            }
        } catch (DataException e) {
            return broken(MESSAGE, String.valueOf(e.getMessage()));
        }
        AnHash id = AnHash.of(text.value());
        if (!new Value.Text(id.value()).equals(record.get(ID))) {
            return broken(ID, "must be the hash of " + MESSAGE + ", which is " + id);
        }
        return rkey.equals(id.asKey())
                ? null
                : Violation.of(RULE, "the record key must be " + id.asKey() + ", which is " + ID + " in base64url")
                        .placedAt(Relaxations.RECORD_KEY);
    }

    /** Why the content that a record offers is not what its message signs, or null. Such a record is still indexed. */
    public static @Nullable Violation checkContent(MapValue record) {
        AnHash signed = messageOf(record).map(AnMessage::contentHash).orElse(null);
        if (signed == null) {
            return broken(MESSAGE, "is not an ANProto message");
        }
        Value claimed = record.get(CONTENT_HASH);
        if (claimed != null && claimed != Value.Null.NULL && !claimed.equals(new Value.Text(signed.value()))) {
            return broken(CONTENT_HASH, "must be the hash that " + MESSAGE + " signs, which is " + signed);
        }
        BlobRef content = BlobRef.of(record.get(CONTENT));
        return content == null || signed.equals(AnHash.of(content))
                ? null
                : broken(CONTENT, "must have the hash that " + MESSAGE + " signs, which is " + signed);
    }

    /** Why a record does not vouch for a blob that it names. Only its content is judged. */
    public static Optional<String> objectionTo(Cid blob, MapValue record) {
        BlobRef content = BlobRef.of(record.get(CONTENT));
        return Optional.ofNullable(content != null && content.cid().equals(blob) ? checkContent(record) : null)
                .map(violation -> "The record that names this blob contradicts it: " + violation.path() + ' '
                        + violation.problem());
    }

    /** Where a record belongs. Empty if it has no message. */
    public static Optional<RecordKey> keyOf(MapValue record) {
        return textOf(record).map(AnHash::of).map(AnHash::asKey);
    }

    /** When its message says that it was signed. */
    public static Optional<Instant> timeOf(MapValue record) {
        return messageOf(record).map(AnMessage::time);
    }

    private static Optional<AnMessage> messageOf(MapValue record) {
        try {
            return textOf(record).map(AnMessage::new);
        } catch (DataException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> textOf(MapValue record) {
        return record.get(MESSAGE) instanceof Value.Text text ? Optional.of(text.value()) : Optional.empty();
    }

    private static Violation broken(String property, String problem) {
        return Violation.of(RULE, problem).inField(property);
    }
}
