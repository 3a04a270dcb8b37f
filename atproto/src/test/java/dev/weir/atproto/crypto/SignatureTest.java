package dev.weir.atproto.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Sha256;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest {
    private static final Bytes MESSAGE = Bytes.wrap("message".getBytes(UTF_8));

    private static JsonNode vectors(String name) throws IOException {
        return new ObjectMapper().readTree(ReferenceData.text("data/interop/crypto/" + name + ".json"));
    }

    private static Bytes base64(JsonNode text) {
        return Bytes.wrap(Base64.getDecoder().decode(text.asText()));
    }

    @ParameterizedTest(name = "native: {0}")
    @ValueSource(booleans = {true, false})
    void interopSignaturesGiveTheirResult(boolean useNative) throws IOException {
        assertThat(vectors("signature-fixtures")).hasSize(6).allSatisfy(vector -> {
            PublicKey key =
                    PublicKey.parseMultikey(vector.get("publicKeyDid").asText().substring("did:key:".length()));
            Curve curve = vector.get("didDocSuite").asText().contains("k1") ? Curve.SECP256K1 : Curve.P256;
            assertThat(PublicKey.parseLegacy(
                            curve, vector.get("publicKeyMultibase").asText()))
                    .isEqualTo(key);
            assertThat(key.verifies(
                            base64(vector.get("messageBase64")),
                            base64(vector.get("signatureBase64")),
                            useNative && NativeSecp256k1.isLoaded()))
                    .isEqualTo(vector.get("validSignature").asBoolean());
        });
    }

    @Test
    void interopPrivateKeysGiveTheirDidKey() throws IOException {
        assertThat(vectors("w3c_didkey_K256")).hasSize(5).allSatisfy(vector -> {
            Bytes secret = Bytes.wrap(
                    HexFormat.of().parseHex(vector.get("privateKeyBytesHex").asText()));
            assertThat(new PrivateKey(Curve.SECP256K1, secret).publicKey())
                    .hasToString(vector.get("publicDidKey").asText());
        });
        assertThat(vectors("w3c_didkey_P256")).hasSize(1).allSatisfy(vector -> {
            Bytes secret = Bytes.wrap(Base58.decodeMultibase(
                    "z" + vector.get("privateKeyBytesBase58").asText()));
            assertThat(new PrivateKey(Curve.P256, secret).publicKey())
                    .hasToString(vector.get("publicDidKey").asText());
        });
    }

    @ParameterizedTest
    @EnumSource(Curve.class)
    void onlyTheSignersOwnSignatureVerifies(Curve curve) {
        PrivateKey key = new PrivateKey(curve, Bytes.wrap(Sha256.of(new byte[] {1})));
        PrivateKey other = new PrivateKey(curve, Bytes.wrap(Sha256.of(new byte[] {2})));
        byte[] outOfRange = new byte[64];
        Arrays.fill(outOfRange, 0, 32, (byte) -1);
        outOfRange[63] = 1;
        for (boolean useNative : List.of(NativeSecp256k1.isLoaded(), false)) {
            assertThat(key.publicKey().verifies(MESSAGE, key.sign(MESSAGE), useNative))
                    .isTrue();
            assertThat(List.of(
                            other.sign(MESSAGE),
                            key.sign(MESSAGE.slice(0, 3)),
                            Bytes.wrap(new byte[64]),
                            Bytes.wrap(outOfRange),
                            Bytes.wrap(new byte[0])))
                    .noneMatch(signature -> key.publicKey().verifies(MESSAGE, signature, useNative));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "z", "z1", "z0", "zQ3sh", "z6MkhaXgBZDvotDkL5257faiztiGiC2QtKLGpbnnEGta2doK"})
    void whatIsNoKeyIsRefused(String text) {
        assertThatThrownBy(() -> PublicKey.parseMultikey(text)).isInstanceOf(DataException.class);
        assertThatThrownBy(() -> PublicKey.parseLegacy(Curve.P256, text)).isInstanceOf(DataException.class);
    }
}
