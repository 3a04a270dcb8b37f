package dev.weir.atproto.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DagCborTest {
    private static JsonNode vectors(String name) throws IOException {
        return new ObjectMapper().readTree(ReferenceData.text("data/interop/data-model/data-model-" + name + ".json"));
    }

    private static Value decode(String hex) {
        return DagCbor.decode(Bytes.wrap(HexFormat.of().parseHex(hex)));
    }

    private static boolean isValid(JsonNode json) {
        try {
            return DataModel.check(DataJson.parseMap(json.toString())) == null;
        } catch (DataException e) {
            return false;
        }
    }

    @Test
    void interopFixturesEncodeToTheirBytesAndBack() throws IOException {
        assertThat(vectors("fixtures")).hasSize(3).allSatisfy(fixture -> {
            Bytes encoded = DagCbor.encode(DataJson.read(fixture.get("json")));
            assertThat(encoded.toArray())
                    .isEqualTo(Base64.getDecoder()
                            .decode(fixture.get("cbor_base64").asText()));
            assertThat(Cid.ofBlock(encoded)).hasToString(fixture.get("cid").asText());
            assertThat(new ObjectMapper().readTree(DataJson.toText(DagCbor.decode(encoded))))
                    .isEqualTo(fixture.get("json"));
        });
    }

    @Test
    void interopValuesAreAcceptedOrRefused() throws IOException {
        assertThat(vectors("valid")).hasSize(5).allMatch(vector -> isValid(vector.get("json")));
        assertThat(vectors("invalid")).hasSize(12).noneMatch(vector -> isValid(vector.get("json")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1805               | shortest form
            5900016a           | shortest form
            1bffffffffffffffff | 64 signed bits
            3bffffffffffffffff | 64 signed bits
            9f01ff             | indefinite
            fb3ff8000000000000 | floats
            f93e00             | floats
            f7                 | expected a boolean
            c101               | only tag allowed
            d82a4101           | zero byte
            62c328             | not valid UTF-8
            63eda080           | not valid UTF-8
            a2616201616101     | out of order
            a2616101616101     | repeated
            a262616101616201   | out of order
            a10101             | expected a string
            0101               | 1 bytes follow
            5affffffff00       | cut short
            9b7fffffffffffffff | cut short
            """)
    void whatTheFormatForbidsIsRefusedByName(String hex, String cause) {
        assertThatThrownBy(() -> decode(hex)).isInstanceOf(DataException.class).hasMessageContaining(cause);
    }

    @Test
    void deepNestingIsRefusedButCanBeSkipped() {
        String hex = "81".repeat(10_000) + "00";
        assertThatThrownBy(() -> decode(hex)).hasMessageContaining("nested more than 128 deep");

        CborReader reader = new CborReader(Bytes.wrap(HexFormat.of().parseHex(hex + "07")));
        reader.skip();
        assertThat(reader.readLong()).isEqualTo(7);
    }

    @Test
    void theReplacementCharacterItselfIsText() {
        assertThat(decode("63efbfbd")).isEqualTo(new Value.Text("\ufffd"));
    }

    @Test
    void aViolationNamesItsPath() {
        MapValue record = DataJson.parseMap("{\"a\": [1, {\"b\": {\"$type\": \"\"}}]}");
        assertThat(DataModel.check(record)).hasToString("a[1].b.$type: must be a string that is not empty");
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void everyValueHasOneEncodingAndDamageNeverCrashesTheReader(long seed) {
        Random random = new Random(seed);
        for (int round = 0; round < 2000; round++) {
            Value value = randomValue(random, 3);
            byte[] bytes = DagCbor.encode(value).toArray();
            assertThat(DagCbor.decode(Bytes.wrap(bytes))).isEqualTo(value);

            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Bytes damaged = Bytes.wrap(bytes);
            Throwable refusal = catchThrowable(() -> DagCbor.decode(damaged));
            if (refusal == null) {
                assertThat(DagCbor.encode(DagCbor.decode(damaged))).isEqualTo(damaged);
            } else {
                assertThat(refusal).isInstanceOf(DataException.class);
            }
        }
    }

    private static Value randomValue(Random random, int depth) {
        String text = "é\u0000音🎵ab".repeat(random.nextInt(5)) + random.nextInt(300);
        return switch (random.nextInt(depth > 0 ? 8 : 6)) {
            case 0 -> Value.Null.NULL;
            case 1 -> new Value.Bool(random.nextBoolean());
            case 2 -> new Value.Int(random.nextLong() >> random.nextInt(64));
            case 3 -> new Value.Text(text);
            case 4 -> Bytes.wrap(text.getBytes(UTF_8));
            case 5 -> Cid.ofBlob(Bytes.wrap(text.getBytes(UTF_8)));
            case 6 ->
                new Value.Array(Stream.generate(() -> randomValue(random, depth - 1))
                        .limit(random.nextInt(4))
                        .toList());
            default -> {
                MapValue.Builder map = MapValue.builder();
                random.ints(random.nextInt(4), 0, 2000)
                        .forEach(key -> map.put("k" + key, randomValue(random, depth - 1)));
                yield map.build();
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6, 24, 25})
    void aMapWithoutAFieldIsEncodedAsIfItNeverHadIt(int size) {
        for (int dropped = 0; dropped < size; dropped++) {
            MapValue.Builder whole = MapValue.builder();
            MapValue.Builder rest = MapValue.builder();
            for (int field = 0; field < size; field++) {
                MapValue value = MapValue.builder().put("n", 100L * field).build();
                whole.put("f" + field, value);
                if (field != dropped) {
                    rest.put("f" + field, value);
                }
            }
            Bytes encoded = DagCbor.encode(whole.build());
            assertThat(DagCbor.without("f" + dropped, encoded)).isEqualTo(DagCbor.encode(rest.build()));
            assertThatThrownBy(() -> DagCbor.without("sig", encoded)).hasMessage("sig is missing");
        }
    }
}
