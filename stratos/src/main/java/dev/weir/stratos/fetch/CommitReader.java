package dev.weir.stratos.fetch;

import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.StringFormats;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.store.PrivateRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the body of a {@code #commit}, as the lexicon has it or as the real service sends it. Every URI is made from the
 * member whose socket it is, so no op can reach another's record. One bad op does not spoil the others.
 */
final class CommitReader {
    private final Did service;
    private final Did member;

    CommitReader(Did service, Did member) {
        this.service = service;
        this.member = member;
    }

    /**
     * The commit, after a refusal for each op that names no record.
     *
     * @throws DataException if it is no commit at all
     */
    List<StreamEvent> read(CborReader body) {
        Map<String, CborReader> fields = fieldsOf(body);
        if (!required(fields, "did").readText().equals(member.value())) {
            return List.of(new StreamEvent.Refused(Outcome.OTHER_ACCOUNT));
        }
        long seq = required(fields, "seq").readLong();
        List<StreamEvent> events = new ArrayList<>();
        List<StreamEvent.Op> ops = new ArrayList<>();
        CborReader items = required(fields, "ops");
        for (int left = items.readArraySize(); left > 0; left--) {
            CborReader item = new CborReader(items.readEncoded());
            try {
                ops.add(readOp(fieldsOf(item)));
            } catch (DataException | SyntaxException e) {
                events.add(new StreamEvent.Refused(Outcome.MALFORMED));
            }
        }
        events.add(new StreamEvent.Committed(member, seq, ops));
        return events;
    }

    private StreamEvent.Op readOp(Map<String, CborReader> op) {
        String path = required(op, "path").readText();
        RecordUri uri = new RecordUri(member, RepoPath.parse(path.startsWith("/") ? path.substring(1) : path));
        return switch (required(op, "action").readText()) {
            case "create" -> new StreamEvent.Op(uri, false, content(uri, PrivateRecord.Origin.CREATE, op));
            case "update" -> new StreamEvent.Op(uri, false, content(uri, PrivateRecord.Origin.EDIT, op));
            case "delete" -> new StreamEvent.Op(uri, true, null);
            default -> throw new DataException("no such action");
        };
    }

    private @Nullable PrivateRecord content(RecordUri uri, PrivateRecord.Origin origin, Map<String, CborReader> op) {
        try {
            Value reported = required(op, "cid").readValue();
            String cid = reported instanceof Value.Text text ? text.value() : reported.toString();
            return StringFormats.isCid(cid) && required(op, "record").readValue() instanceof MapValue record
                    ? new PrivateRecord(uri, service, cid, origin, record)
                    : null;
        } catch (DataException e) {
            return null;
        }
    }

    /** In any order, and unread, so that an unknown field may hold anything. */
    static Map<String, CborReader> fieldsOf(CborReader map) {
        Map<String, CborReader> fields = new HashMap<>();
        for (int left = map.readMapSize(); left > 0; left--) {
            fields.put(map.readText(), new CborReader(map.readEncoded()));
        }
        return fields;
    }

    static CborReader required(Map<String, CborReader> fields, String name) {
        CborReader field = fields.get(name);
        if (field == null) {
            throw new DataException(name + " is missing");
        }
        return field;
    }
}
