package dev.weir.oauth.writes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.queryapi.http.HttpError;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The body of a write. It has the fields of {@code com.atproto.repo.*}, less those that the path and the cookie give. */
final class WriteInput {
    private static final String RECORD = "record";
    private static final String SWAP = "swapRecord";

    private final MapValue body;
    private final Did viewer;
    private final Nsid collection;

    private WriteInput(MapValue body, Did viewer, Nsid collection) {
        this.body = body;
        this.viewer = viewer;
        this.collection = collection;
    }

    /** A field that is not known is refused, since a misspelt {@code swapRecord} would guard nothing. */
    static WriteInput read(byte[] json, Action action, Did viewer, Nsid collection) {
        MapValue body = parse(json);
        if (action != Action.DELETE && body.get(MapValue.TYPE) != null) { // a bare record
            body = MapValue.builder().put(RECORD, body).build();
        }
        List<String> known = switch (action) {
            case CREATE -> List.of(RECORD, "rkey");
            case UPDATE -> List.of(RECORD, "rkey", "uri", SWAP);
            case DELETE -> List.of("rkey", "uri", SWAP);
        };
        for (String field : body.fields().keySet()) {
            if (!known.contains(field) && !field.equals("repo") && !field.equals("collection")) {
                throw HttpError.invalidRequest(
                        "The body has " + Quoting.quote(field) + ", and takes only " + String.join(", ", known));
            }
        }
        WriteInput input = new WriteInput(body, viewer, collection);
        input.find("repo", AtIdentifier::parseTyped).ifPresent(input::requireOwn);
        input.find("collection", Nsid::new).ifPresent(input::requireCollection);
        return input;
    }

    private static MapValue parse(byte[] json) {
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(json)).toString();
            return DataJson.parseMap(text.isBlank() ? "{}" : text.replaceFirst("^\\x{feff}", ""));
        } catch (CharacterCodingException e) {
            throw HttpError.invalidRequest("The body is not UTF-8");
        } catch (DataException e) {
            throw HttpError.invalidRequest(
                    "The body cannot be read: " + Quoting.oneLine(String.valueOf(e.getMessage()), 200));
        }
    }

    /** With its {@code $type}, if that was left out. */
    MapValue record() {
        MapValue record = body.find(RECORD, MapValue.class)
                .orElseThrow(() -> HttpError.invalidRequest("The body needs a record, which is an object"));
        return record.get(MapValue.TYPE) != null
                ? record
                : record.toBuilder().putText(MapValue.TYPE, collection).build();
    }

    /** By {@code rkey} or by {@code uri}. */
    Optional<RecordKey> key() {
        Optional<RecordKey> given = find("rkey", RecordKey::new);
        Optional<RecordKey> ofUri = find("uri", AtUri::parseTyped).map(this::keyOf);
        if (given.isPresent() && ofUri.isPresent() && !given.equals(ofUri)) {
            throw HttpError.invalidRequest("The rkey and the uri name different records");
        }
        return given.or(() -> ofUri);
    }

    /** The version that the record must have. */
    Optional<Cid> swap() {
        return find(SWAP, Cid::parse);
    }

    /** Whether {@code swapRecord} is null, which says that there must be no record yet. */
    boolean expectsNone() {
        return body.get(SWAP) == Value.Null.NULL;
    }

    private RecordKey keyOf(AtUri uri) {
        if (uri.collection() == null || uri.rkey() == null) {
            throw HttpError.invalidRequest("The uri must name a record: at://DID/COLLECTION/RKEY");
        }
        requireOwn(uri.authority());
        requireCollection(uri.collection());
        return uri.rkey();
    }

    private void requireOwn(AtIdentifier account) {
        if (!(account instanceof Did)) {
            throw HttpError.invalidRequest("Name the account by its DID, not by the handle " + account);
        } else if (!account.equals(viewer)) {
            throw Refusals.notAllowed("A viewer can write only their own records, and this is " + viewer);
        }
    }

    private void requireCollection(Nsid named) {
        if (!named.equals(collection)) {
            throw HttpError.invalidRequest("This procedure writes " + collection + ", not " + named);
        }
    }

    private <T> Optional<T> find(String field, Function<String, T> parser) {
        Value value = body.get(field);
        if (value == null || value == Value.Null.NULL) {
            return Optional.empty();
        } else if (!(value instanceof Value.Text)) {
            throw HttpError.invalidRequest("The " + field + " must be a string, not " + value.typeName());
        }
        try {
            return Optional.of(parser.apply(body.text(field).strip()));
        } catch (SyntaxException | DataException e) {
            throw HttpError.invalidRequest("The " + field + " is not valid: " + e.getMessage());
        }
    }
}
