package dev.weir.atproto.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReadersTest {
    @ParameterizedTest
    @EnumSource
    void aSoundSampleIsAcceptedAndNoMutationOfItBreaksARule(Readers reader) throws IOException {
        byte[] sample = Samples.of(reader);
        assertThat(reader.check(sample)).isTrue();
        Random random = new Random(reader.ordinal());
        int refused = 0;
        for (int round = 0; round < 10_000; round++) {
            byte[] input = mutate(sample, random);
            try {
                refused += reader.check(input) ? 0 : 1;
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("On " + HexFormat.of().formatHex(input), e);
            }
        }
        assertThat(refused).isGreaterThan(1000);
    }

    private static byte[] mutate(byte[] sample, Random random) {
        byte[] input = sample.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0 && input.length > 0; edits--) {
            int at = random.nextInt(input.length);
            int from = random.nextInt(input.length);
            switch (random.nextInt(6)) {
                case 0 -> input = Arrays.copyOf(input, at);
                case 1 -> input[at] ^= (byte) (1 << random.nextInt(8));
                case 2 ->
                    System.arraycopy(
                            input, from, input, at, Math.min(random.nextInt(48), input.length - Math.max(at, from)));
                case 3 -> input[at] += (byte) (random.nextBoolean() ? 1 : -1);
                default -> input[at] = (byte) random.nextInt();
            }
        }
        return input;
    }
}
