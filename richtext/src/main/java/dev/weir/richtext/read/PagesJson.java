package dev.weir.richtext.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NumericNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import java.io.IOException;
import java.util.Optional;

/** Parses the blob in which Leaflet keeps the pages of a long document. */
final class PagesJson {
    private static final int MAX_NESTING = 128;

    /** No PDS has checked the blob, so a place on a canvas may have a fraction, which the data model lacks. */
    private static final class Rounding extends JsonNodeFactory {
        private static final long serialVersionUID = 1;

        @Override
        public NumericNode numberNode(double value) {
            return numberNode(Math.round(value));
        }
    }

    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_NESTING)
                            .build())
                    .build())
            .setNodeFactory(new Rounding());

    private PagesJson() {}

    /** Empty unless it is an array of a size that Leaflet allows. */
    static Optional<Value> parse(Bytes json) {
        byte[] bytes = json.toArray();
        try {
            return bytes.length > RichText.MAX_PAGES_BYTES
                    ? Optional.empty()
                    : Optional.of(MAPPER.readTree(bytes))
                            .filter(JsonNode::isArray)
                            .map(DataJson::read);
        } catch (IOException | DataException e) {
            return Optional.empty();
        }
    }
}
