package dev.weir.lexicons.published;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.schema.Lexicon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** How a lexicon is kept in a repository: as its file with a {@code $type}, under its NSID. */
public final class SchemaRecords {
    static final Nsid COLLECTION = new Nsid("com.atproto.lexicon.schema");

    private static final String DID_PREFIX = "did=";

    private SchemaRecords() {}

    public static RecordUri uri(Did publisher, Nsid id) {
        return new RecordUri(publisher, new RepoPath(COLLECTION, new RecordKey(id.value())));
    }

    /** The name whose TXT record says who publishes this lexicon. No parent or child of it counts. */
    public static String dnsName(Nsid id) {
        List<String> labels = new ArrayList<>(List.of(id.value().split("\\.", -1)));
        labels.set(labels.size() - 1, "_lexicon");
        Collections.reverse(labels);
        return String.join(".", labels).toLowerCase(Locale.ROOT);
    }

    /** What those TXT records name, without repeats. It counts only if it is one DID. */
    public static List<String> publishersIn(List<String> records) {
        return records.stream()
                .map(String::strip)
                .filter(text -> text.startsWith(DID_PREFIX))
                .map(text -> text.substring(DID_PREFIX.length()))
                .distinct()
                .toList();
    }

    /**
     * The record that would publish it.
     *
     * @throws DataException if its file holds what no record can, such as a float
     */
    public static MapValue recordOf(Lexicon lexicon) {
        if (!(DataJson.read(lexicon.source()) instanceof MapValue file)) {
            throw new DataException("it is not an object");
        }
        MapValue record = file.toBuilder().putText(MapValue.TYPE, COLLECTION).build();
        return DataModel.decodeRecord(DagCbor.encode(record));
    }

    /** Whether this is that version, however its file is laid out. */
    public static boolean hasCid(Lexicon lexicon, Cid cid) {
        try {
            return cid.matches(DagCbor.encode(recordOf(lexicon)));
        } catch (DataException e) {
            return false;
        }
    }
}
