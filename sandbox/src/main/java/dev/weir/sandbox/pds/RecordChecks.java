package dev.weir.sandbox.pds;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a PDS asks of a record. It knows only Bluesky's lexicons, so it takes an app's invalid record and signs it. */
record RecordChecks(AccountFiles files, KnownLexicons lexicons) {
    private static final Pattern KNOWN_TO_A_PDS = Pattern.compile("(app\\.bsky|chat\\.bsky|com\\.atproto)\\..*");

    /**
     * A record that may be written.
     *
     * @param validation {@code valid} or {@code unknown}; null if the client wants none
     */
    record Checked(RepoPath path, Bytes block, @Nullable String validation) {}

    /** With {@code validate} true, its lexicon must be known. With false, that is not looked at. */
    Checked check(Did owner, RepoPath path, MapValue given, Optional<Boolean> validate) {
        Value type = new Value.Text(path.collection().value());
        if (!requireNonNullElse(given.get(MapValue.TYPE), type).equals(type)) {
            throw HttpError.invalidRequest("The record's $type must be its collection, " + path.collection());
        }
        MapValue record = given.toBuilder().put(MapValue.TYPE, type).build();

        Bytes block;
        try {
            block = DagCbor.encode(record);
            DataModel.decodeRecord(block);
        } catch (DataException e) {
            throw HttpError.invalidRequest("The record is not valid: " + e.getMessage());
        }
        String validation = validate.orElse(true) ? validate(path, record, validate.isPresent()) : null;
        checkBlobs(owner, record);
        return new Checked(path, block, validation);
    }

    private String validate(RepoPath path, MapValue record, boolean insists) {
        Nsid collection = path.collection();
        LexiconSet known = KNOWN_TO_A_PDS.matcher(collection.value()).matches()
                ? lexicons.defining(collection).orElse(null)
                : null;
        if (known != null) {
            Violation violation =
                    new RecordValidator(known).check(known.record(collection).orElseThrow(), path.rkey(), record);
            if (violation != null) {
                throw HttpError.invalidRequest("The record is not valid: " + violation);
            }
            return "valid";
        } else if (insists) {
            throw HttpError.invalidRequest("A PDS does not know the lexicon " + collection + ", so leave validate out");
        }
        return "unknown";
    }

    private void checkBlobs(Did owner, Value value) {
        if (value instanceof Value.Array array) {
            array.items().forEach(item -> checkBlobs(owner, item));
        } else if (value instanceof MapValue blob && blob.isBlob() && DataModel.check(blob) == null) {
            files.check(
                    owner,
                    blob.require("ref", Cid.class),
                    new Uploads.Facts(blob.text("mimeType"), blob.integer("size")));
        } else if (value instanceof MapValue map) {
            if (map.fields().size() == 2 && BlobRef.of(map) != null) {
                throw HttpError.invalidRequest("The record has a blob in the legacy form. Use what uploadBlob answers");
            }
            map.fields().values().forEach(field -> checkBlobs(owner, field));
        }
    }
}
