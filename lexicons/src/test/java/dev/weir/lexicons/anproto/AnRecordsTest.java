package dev.weir.lexicons.anproto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordKey;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The message that ANProto publishes, and what can be made of it. */
class AnRecordsTest {
    private static final String KEY = "BSY7/er4VJIu08o39NaRAiPY/MAvd7oQhlGCRDABjYU=";
    private static final String SIGNED =
            "yVpD8i7d3d4dls3YThEg1x1vSdmqeEweV4e4Ejl/8yPoVG7JR0YAKDPagQOgxXMrlCVLNNqvlNvj4xRD"
                    + "OYDLBjE3NTUxOTc4NDEzMTlwWkdtMUF2MElFQktBUmN6ejdleGtOWXNaYjhMemFNclY3SjMyYTJmRkc0PQ==";
    private static final String MESSAGE = KEY + SIGNED;
    private static final String CONTENT_HASH = "pZGm1Av0IEBKARczz7exkNYsZb8LzaMrV7J32a2fFG4=";
    private static final RecordKey RKEY = new RecordKey("QaHqktSAba0LXmYPTUPwtWErptFtCXngf0DZAIKY5Lg");

    /** With the id that a forger would give it. */
    private static MapValue.Builder carrying(String message) {
        return MapValue.builder().put("anmsg", message).putText("anhash", AnHash.of(message));
    }

    private static Violation check(String message) {
        return AnRecords.check(AnHash.of(message).asKey(), carrying(message).build());
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static Cid cid(String content) {
        return Cid.ofBlob(Bytes.wrap(content.getBytes(UTF_8)));
    }

    private static MapValue blob(String content) {
        return MapValue.builder()
                .put("$type", "blob")
                .put("ref", cid(content))
                .put("mimeType", "text/plain")
                .put("size", content.length())
                .build();
    }

    @Test
    void thePublishedVectorVerifies() {
        MapValue record = MapValue.builder()
                .put("anmsg", MESSAGE)
                .put("anhash", RKEY + "=")
                .put("anblob", blob("Hello World"))
                .put("blobhash", CONTENT_HASH)
                .build();

        assertThat(AnRecords.check(RKEY, record)).isNull();
        assertThat(AnRecords.checkContent(record)).isNull();
        assertThat(AnRecords.keyOf(record)).contains(RKEY);
        assertThat(AnRecords.timeOf(record)).contains(Instant.ofEpochMilli(1_755_197_841_319L));
        assertThat(AnHash.of("Hello World")).hasToString(CONTENT_HASH);
    }

    /** That includes the spare bits before the padding, which a decoder ignores. */
    @Test
    void noCharacterOfAMessageCanBeChanged() {
        for (int i = 0; i < MESSAGE.length(); i++) {
            for (char other : new char[] {(char) (MESSAGE.charAt(i) + 1), '=', '_', ' ', 'é'}) {
                String changed = MESSAGE.substring(0, i) + other + MESSAGE.substring(i + 1);
                if (!changed.equals(MESSAGE)) {
                    assertThat(check(changed))
                            .as(changed)
                            .extracting(Violation::path)
                            .isEqualTo("anmsg");
                }
            }
        }
    }

    @Test
    void aSignatureHasNoSecondForm() {
        BigInteger order = BigInteger.TWO.pow(252).add(new BigInteger("27742317777372353535851937790883648493"));
        byte[] signed = Base64.getDecoder().decode(SIGNED);
        int carry = 0;
        for (int i = 0; i < 32; i++) {
            carry += (signed[32 + i] & 0xff) + (order.shiftRight(8 * i).intValue() & 0xff);
            signed[32 + i] = (byte) carry;
            carry >>= 8;
        }

        assertThat(check(KEY + base64(signed))).hasToString("anmsg: has a signature that its key did not make");
    }

    @Test
    void theKeyThatSignsEverythingIsRefused() {
        byte[] neutral = Arrays.copyOf(new byte[] {1}, 32);
        byte[] signed = Base64.getDecoder().decode(SIGNED);
        System.arraycopy(Arrays.copyOf(neutral, 64), 0, signed, 0, 64);

        assertThat(check(base64(neutral) + base64(signed)))
                .hasToString("anmsg: has a signature that its key did not make");
    }

    @Test
    void eachRefusalSaysWhatIsWrong() {
        assertThat(AnRecords.check(RKEY, MapValue.builder().put("anmsg", 1).build()))
                .hasToString("anmsg: must be a string with an ANProto message");
        assertThat(check(MESSAGE + "\n"))
                .hasToString("anmsg: must have the 208 characters of an ANProto message, not 209");
        assertThat(check(MESSAGE.replace('/', '_')))
                .hasToString("anmsg: must have its key as 32 bytes in standard, padded base64");
        assertThat(check(KEY + base64(new byte[121])))
                .hasToString("anmsg: must sign a time of 13 digits, and then a hash in base64");
        assertThat(AnRecords.check(
                        RKEY, carrying(MESSAGE).put("anhash", CONTENT_HASH).build()))
                .hasToString("anhash: must be the hash of anmsg, which is " + RKEY + "=");
        assertThat(AnRecords.check(new RecordKey("self"), carrying(MESSAGE).build()))
                .hasToString("the record key must be " + RKEY + ", which is anhash in base64url");
    }

    @Test
    void aRecordVouchesOnlyForTheContentThatItsMessageSigns() {
        MapValue swapped = carrying(MESSAGE)
                .put("anblob", blob("Bye"))
                .putText("blobhash", AnHash.of("Bye"))
                .build();
        MapValue misnamed =
                swapped.toBuilder().put("anblob", blob("Hello World")).build();
        MapValue unnamed = carrying(MESSAGE).put("anblob", blob("Bye")).build();

        assertThat(AnRecords.check(RKEY, swapped)).isNull();
        assertThat(AnRecords.objectionTo(cid("Bye"), swapped).orElseThrow()).contains("blobhash must be", CONTENT_HASH);
        assertThat(AnRecords.objectionTo(cid("Hello World"), misnamed).orElseThrow())
                .contains("blobhash must be");
        assertThat(AnRecords.objectionTo(cid("Bye"), unnamed).orElseThrow()).contains("anblob must have");
        assertThat(AnRecords.objectionTo(cid("a cover"), swapped)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"+/%s=", "+/%s", "-_%s", " /%s=", " /%s ", "  +/%s= \r\n", " -_%s "})
    void aHashIsReadAsPeopleSendIt(String form) {
        String middle = "A".repeat(41);
        AnHash hash = AnHash.parseTyped(form.replace("%s", middle));

        assertThat(hash).hasToString("+/" + middle + "=");
        assertThat(hash.asKey()).hasToString("-_" + middle);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "=", "abc", CONTENT_HASH + "A", "x" + CONTENT_HASH})
    void otherTextIsNoHash(String typed) {
        assertThatThrownBy(() -> AnHash.parseTyped(typed))
                .hasMessageEndingWith("is not a hash: 44 characters of base64");
    }
}
