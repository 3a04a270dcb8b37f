package dev.weir.lexicons.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class InteropTest {
    private static JsonNode vectors(String name) throws IOException {
        return new ObjectMapper().readTree(ReferenceData.text("data/interop/lexicon/" + name + ".json"));
    }

    private static boolean isValidLexicon(JsonNode vector) {
        try {
            return Lexicon.parse(vector.get("lexicon")).flaws().isEmpty();
        } catch (DataException e) {
            return false;
        }
    }

    @Test
    void schemasAreAcceptedOrFaulted() throws IOException {
        assertThat(vectors("lexicon-valid")).hasSize(3).allMatch(InteropTest::isValidLexicon);
        assertThat(vectors("lexicon-invalid")).hasSize(7).noneMatch(InteropTest::isValidLexicon);
    }

    @Test
    void recordsAreAcceptedOrRefused() throws IOException {
        List<Lexicon> catalog = new ArrayList<>();
        for (String name : List.of("record", "query", "procedure", "subscription", "permission-set")) {
            catalog.add(Lexicon.parse(vectors("catalog/" + name)));
        }
        assertThat(catalog).allMatch(lexicon -> lexicon.flaws().isEmpty());
        LexiconSet lexicons = new LexiconSet(catalog);
        Schema.RecordType type = lexicons.record(catalog.get(0).id()).orElseThrow();
        Predicate<JsonNode> isValid = vector -> {
            try {
                MapValue record = DataJson.parseMap(vector.get("data").toString());
                return new RecordValidator(lexicons)
                                .check(type, new RecordKey(vector.get("rkey").asText()), record)
                        == null;
            } catch (DataException e) {
                return false;
            }
        };
        assertThat(vectors("record-data-valid")).hasSize(3).allMatch(isValid);
        assertThat(vectors("record-data-invalid")).hasSize(50).noneMatch(isValid);
    }
}
