package dev.weir.atproto.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelTest {
    private static final PrivateKey KEY = new PrivateKey(Curve.P256, Bytes.wrap(Sha256.of(new byte[1])));

    private static MapValue.Builder draft(String created) {
        return MapValue.builder()
                .put("ver", 1)
                .put("src", "did:web:labeler.example")
                .put("uri", "did:web:ana.example")
                .put("val", "spam")
                .put("cts", created);
    }

    private static Label signed(MapValue.Builder draft) {
        return Label.parse(Label.sign(draft.build(), KEY));
    }

    @Test
    void theSignatureCoversTheFieldsOfTheLexiconAndNoOthers() {
        MapValue sent =
                Label.sign(draft("2025-06-01T12:00:00Z").put("neg", false).build(), KEY);
        Predicate<MapValue.Builder> verifies =
                label -> Label.parse(label.build()).isSignedBy(KEY.publicKey());

        assertThat(sent.toBuilder().put("$type", "com.atproto.label.defs#label").put("id", 7))
                .matches(verifies);
        assertThat(List.of(
                        sent.toBuilder().put("neg", true),
                        sent.toBuilder().put("val", "!takedown"),
                        sent.toBuilder().put("exp", "2025-06-02T12:00:00Z")))
                .noneMatch(verifies);
    }

    @Test
    void theLaterInstantWinsHoweverItIsWrittenAndANegationWinsATie() {
        Label label = signed(draft("2025-06-01T13:00:00+02:00"));
        Label later = signed(draft("2025-06-01T12:00:00Z"));
        Label negation = signed(draft("2025-06-01T12:00:00.000Z").put("neg", true));

        assertThat(List.of(later.replaces(label), negation.replaces(later))).containsOnly(true);
        assertThat(List.of(label.replaces(later), later.replaces(negation), later.replaces(later)))
                .containsOnly(false);
    }

    @ParameterizedTest
    @CsvSource({
        "src, nobody",
        "uri, https://example.com",
        "uri, at://ana.example/a.b.c/d",
        "uri, at://did:web:ana.example/a.b.c",
        "val, ''",
        "cid, x",
        "exp, soon"
    })
    void aBadFieldIsNamed(String field, String value) {
        assertThatThrownBy(() -> signed(draft("2025-06-01T12:00:00Z").put(field, value)))
                .isInstanceOf(DataException.class)
                .hasMessageStartingWith(field + " must be");
    }
}
