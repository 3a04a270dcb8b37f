package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;

/**
 * A message of any event stream that is framed like the firehose: a header, then a body. Spec:
 * https://atproto.com/specs/event-stream
 *
 * @param kind such as {@code #labels}, without any NSID that the server put in front; {@link #ERROR} for an error; empty
 *     for an {@code op} from a later version of the protocol
 */
public record StreamMessage(String kind, MapValue body) {
    public static final String ERROR = "error";

    /** The first of a frame's two maps. */
    record Header(long op, String tag) {
        static Header read(CborReader reader) {
            long op = 0;
            String tag = "";
            for (int fields = reader.readMapSize(); fields > 0; fields--) {
                switch (reader.readText()) {
                    case "op" -> op = reader.readLong();
                    case "t" -> tag = reader.readText();
                    default -> reader.skip();
                }
            }
            return new Header(op, tag);
        }

        String kind() {
            return op == 1 && tag.contains("#") ? tag.substring(tag.indexOf('#')) : op == -1 ? ERROR : "";
        }
    }

    /** Reads the header, and leaves the reader at the body: for streams in which one bad item must not spoil the rest. */
    public static String readKind(CborReader reader) {
        return Header.read(reader).kind();
    }

    /**
     * Reads a whole message.
     *
     * @throws DataException if it is not two maps of strict DAG-CBOR. {@link Envelope#peek} may still find its {@code seq}
     */
    public static StreamMessage read(Bytes frame) {
        CborReader reader = new CborReader(frame);
        String kind = readKind(reader);
        if (!(reader.readValue() instanceof MapValue body)) {
            throw new DataException("the body of a message is not a map");
        }
        reader.expectEnd();
        return new StreamMessage(kind, body);
    }

    /** The name of an error or of an {@code #info}, such as {@code FutureCursor}. */
    public String name() {
        return body.findText("error").or(() -> body.findText("name")).orElse("");
    }

    /** The name and the message of an error or of an {@code #info}. */
    public String notice() {
        return name() + body.findText("message").map(text -> ": " + text).orElse("");
    }
}
