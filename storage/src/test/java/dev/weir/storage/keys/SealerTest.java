package dev.weir.storage.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import org.junit.jupiter.api.Test;

class SealerTest {
    private static final Bytes PLAIN = Bytes.wrap("a secret".getBytes(UTF_8));
    private final Keyring keys = Keyring.generate();
    private final Sealer sealer = new Sealer(keys, "test");
    private final Bytes sealed = sealer.seal(PLAIN, "here");

    @Test
    void aCiphertextStartsWithItsKeysIdAndIsNeverTheSameTwice() throws SealException {
        assertThat(Sealer.keyIdOf(sealed)).isEqualTo(keys.current().id());
        assertThat(sealer.seal(PLAIN, "here")).isNotEqualTo(sealed);
        assertThat(sealer.open(sealed, "here")).isEqualTo(PLAIN);
    }

    @Test
    void itOpensForNoOtherPlaceOrPurposeAndWithNoByteChangedOrMissing() {
        assertThatThrownBy(() -> sealer.open(sealed, "there")).hasMessageContaining("belongs elsewhere");
        assertThatThrownBy(() -> new Sealer(keys, "other").open(sealed, "here")).isInstanceOf(SealException.class);
        for (int i = 0; i < sealed.length(); i++) {
            byte[] changed = sealed.toArray().clone();
            changed[i] ^= 1;
            Bytes cut = sealed.slice(0, i);
            assertThatThrownBy(() -> sealer.open(Bytes.wrap(changed), "here")).isInstanceOf(SealException.class);
            assertThatThrownBy(() -> sealer.open(cut, "here")).isInstanceOf(SealException.class);
        }
    }

    @Test
    void afterARotationTheOldStillOpensAndTheNewNeedsTheNewKey() throws SealException {
        Keyring rotated = keys.rotated();
        Sealer later = new Sealer(rotated, "test");
        assertThat(later.open(sealed, "here")).isEqualTo(PLAIN);
        assertThatThrownBy(() -> sealer.open(later.seal(PLAIN, "here"), "here"))
                .hasMessage(
                        "it needs the key %s, which the secret file lacks",
                        rotated.current().id())
                .matches(e -> ((SealException) e).lacksKey());
    }
}
