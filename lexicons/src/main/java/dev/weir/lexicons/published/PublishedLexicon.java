package dev.weir.lexicons.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import java.util.Optional;

/**
 * A lexicon that its publisher has signed.
 *
 * @param text as a file. It keeps the record's {@code $type}, and so has the pinned CID
 */
public record PublishedLexicon(Pin pin, Lexicon lexicon, String text) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_FILE_BYTES = 1024 * 1024;

    /** Throws a {@link DataException} unless the block is the lexicon {@code id}, and an app can hold it. */
    public static PublishedLexicon decode(Did publisher, Nsid id, Bytes block) {
        MapValue record = DataModel.decodeRecord(block);
        if (!record.findText(MapValue.TYPE).equals(Optional.of(SchemaRecords.COLLECTION.value()))) {
            throw new DataException("its $type is not " + SchemaRecords.COLLECTION);
        }
        Lexicon lexicon;
        try {
            lexicon = Lexicon.parse(JSON.readTree(DataJson.toText(record)));
        } catch (JsonProcessingException e) {
            throw new DataException(e.getOriginalMessage(), e);
        }
        if (!lexicon.id().equals(id)) {
            throw new DataException("its id is " + lexicon.id() + ", and must equal its key");
        }
        String text = JsonText.of(lexicon.source());
        if (text.getBytes(UTF_8).length > MAX_FILE_BYTES) {
            throw new DataException("as a file it would be larger than the limit of 1 MiB");
        }
        return new PublishedLexicon(new Pin(publisher, Cid.ofBlock(block)), lexicon, text);
    }

    public Nsid id() {
        return lexicon.id();
    }
}
