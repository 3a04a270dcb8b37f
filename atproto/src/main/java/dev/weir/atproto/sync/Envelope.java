package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Datetimes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a frame says about itself, read without hashing or copying its blocks. It is enough to decide whether to look
 * further. Nothing in it has been checked.
 *
 * @param seq the frame's number, or 0 if it has none
 * @param did the account's DID as written, or empty
 * @param paths the paths of a commit's ops, as written
 * @param notice the name and message of an error or info frame, or empty
 * @param damage why reading stopped early. The other parts then hold what came before that point
 */
public record Envelope(
        FrameType type,
        long seq,
        String did,
        List<String> paths,
        String notice,
        @Nullable String damage) {
    private static final long MAX_SEQ = (1L << 53) - 1;

    /** Never throws. */
    public static Envelope peek(Bytes frame) {
        FrameType type = FrameType.UNKNOWN;
        long seq = 0;
        String did = "";
        List<String> paths = new ArrayList<>(1);
        String name = "";
        String message = "";
        String damage = null;
        try {
            CborReader reader = new CborReader(frame);
            type = readHeader(reader);
            boolean isNotice = type == FrameType.INFO || type == FrameType.ERROR;
            String didKey = type == FrameType.COMMIT ? "repo" : "did";
            for (int fields = reader.readMapSize(); fields > 0; fields--) {
                String key = reader.readText();
                if (key.equals("seq")) {
                    seq = checkSeq(reader.readLong());
                } else if (key.equals(didKey) && type.concernsAnAccount()) {
                    did = reader.readText();
                } else if (key.equals("ops") && type == FrameType.COMMIT) {
                    readPaths(reader, paths);
                } else if (isNotice && (key.equals("error") || key.equals("name"))) {
                    name = reader.readText();
                } else if (isNotice && key.equals("message")) {
                    message = reader.readNull() ? "" : ": " + reader.readText();
                } else {
                    reader.skip();
                }
            }
            reader.expectEnd();
        } catch (DataException e) {
            damage = e.getMessage();
        }
        return new Envelope(type, seq, did, paths, name.concat(message), damage);
    }

    /** When the frame says that it was sent; empty if it does not. It is apart because few frames are asked. */
    public static Optional<Instant> timeOf(Bytes frame) {
        try {
            CborReader reader = new CborReader(frame);
            readHeader(reader);
            for (int fields = reader.readMapSize(); fields > 0; fields--) {
                if (reader.readText().equals("time")) {
                    return Datetimes.tryParse(reader.readText());
                }
                reader.skip();
            }
            return Optional.empty();
        } catch (DataException e) {
            return Optional.empty();
        }
    }

    static FrameType readHeader(CborReader reader) {
        StreamMessage.Header header = StreamMessage.Header.read(reader);
        return FrameType.ofHeader(header.op(), header.tag());
    }

    private static long checkSeq(long seq) {
        if (seq < 1 || seq > MAX_SEQ) {
            throw new DataException("seq " + seq + " is not between 1 and 2^53-1");
        }
        return seq;
    }

    private static void readPaths(CborReader reader, List<String> paths) {
        for (int ops = reader.readArraySize(); ops > 0; ops--) {
            for (int fields = reader.readMapSize(); fields > 0; fields--) {
                if (reader.readText().equals("path")) {
                    paths.add(reader.readText());
                } else {
                    reader.skip();
                }
            }
        }
    }
}
