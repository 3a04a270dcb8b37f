package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.atproto.syntax.Tid;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes the frames that concern an account. Unknown fields are skipped, and the order of fields is free. */
public final class FrameDecoder {
    /** The protocol's limit on one WebSocket message. */
    public static final int MAX_FRAME_BYTES = 5 * 1024 * 1024;

    private final CborReader reader;
    private @Nullable Long seq;
    private @Nullable Did did;
    private @Nullable Tid rev;
    private @Nullable Cid commit;
    private @Nullable Cid prevData;
    private @Nullable Bytes blocks;
    private @Nullable List<RepoOp> ops;
    private @Nullable Boolean active;
    private @Nullable String status;

    private FrameDecoder(Bytes frame) {
        reader = new CborReader(frame);
    }

    /**
     * Decodes one frame.
     *
     * @throws DataException if it is malformed, or concerns no account
     */
    public static RepoEvent decode(Bytes frame) {
        try {
            return new FrameDecoder(frame).read();
        } catch (SyntaxException e) {
            throw new DataException(String.valueOf(e.getMessage()), e);
        }
    }

    private RepoEvent read() {
        FrameType type = Envelope.readHeader(reader);
        for (int fields = reader.readMapSize(); fields > 0; fields--) {
            String key = reader.readText();
            if (!reader.readNull()) {
                readField(type, key);
            }
        }
        reader.expectEnd();
        long number = present(seq, "seq");
        Did account = present(did, type == FrameType.COMMIT ? "repo" : "did");
        return switch (type) {
            case COMMIT ->
                new RepoEvent.Commit(
                        number,
                        account,
                        present(rev, "rev"),
                        present(commit, "commit"),
                        prevData,
                        present(blocks, "blocks"),
                        present(ops, "ops"));
            case SYNC -> new RepoEvent.Sync(number, account, present(rev, "rev"), present(blocks, "blocks"));
            case IDENTITY -> new RepoEvent.Identity(number, account);
            case ACCOUNT ->
                new RepoEvent.Account(number, account, new AccountStatus(present(active, "active"), status));
            default -> throw new DataException("a frame of type " + type.label() + " concerns no account");
        };
    }

    private void readField(FrameType type, String key) {
        if (key.equals(type == FrameType.COMMIT ? "repo" : "did")) {
            did = new Did(reader.readText());
            return;
        }
        switch (key) {
            case "seq" -> seq = reader.readLong();
            case "rev" -> rev = new Tid(reader.readText());
            case "commit" -> commit = reader.readLink();
            case "prevData" -> prevData = reader.readLink();
            case "blocks" -> blocks = reader.readBytes();
            case "active" -> active = reader.readBoolean();
            case "status" -> status = reader.readText();
            case "ops" -> {
                ops = new ArrayList<>();
                for (int left = reader.readArraySize(); left > 0; left--) {
                    ops.add(readOp());
                }
            }
            default -> reader.skip();
        }
    }

    private RepoOp readOp() {
        RepoOp.Action action = null;
        RepoPath path = null;
        Cid cid = null;
        Cid prev = null;
        for (int fields = reader.readMapSize(); fields > 0; fields--) {
            switch (reader.readText()) {
                case "action" -> action = RepoOp.Action.parse(reader.readText());
                case "path" -> path = RepoPath.parse(reader.readText());
                case "cid" -> cid = reader.readNull() ? null : reader.readLink();
                case "prev" -> prev = reader.readNull() ? null : reader.readLink();
                default -> reader.skip();
            }
        }
        return new RepoOp(present(action, "an op's action"), present(path, "an op's path"), cid, prev);
    }

    private static <T> T present(@Nullable T value, String name) {
        if (value == null) {
            throw new DataException(name + " is missing");
        }
        return value;
    }
}
