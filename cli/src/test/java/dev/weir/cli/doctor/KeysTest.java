package dev.weir.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.storage.keys.Keyring;
import dev.weir.stratos.store.KeyUse;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class KeysTest {
    private final Keyring old = Keyring.generate();
    private final String oldId = old.current().id();

    private static Finding judge(Keyring keys, boolean isInFolder, KeyUse... uses) {
        return Keys.judge(Optional.of(keys), isInFolder, Optional.of(List.of(uses)));
    }

    @Test
    void aKeyInTheDataFolderIsAlwaysMentionedAndAWarningOnceItHasSomethingToProtect() {
        assertThat(judge(old, true).verdict()).isEqualTo(Finding.Verdict.OK);
        assertThat(judge(old, true).detail()).contains("does not protect a copy");
        assertThat(judge(old, true, new KeyUse(oldId, 1)).verdict()).isEqualTo(Finding.Verdict.WARNING);
        assertThat(judge(old, false, new KeyUse(oldId, 1)))
                .isEqualTo(Finding.ok("The secret file has the key " + oldId + "."));
    }

    @Test
    void aMissingKeyFailsAndAnOldOneIsSaidToBeNeededUntilItIsNot() {
        Finding missing = judge(Keyring.generate(), false, new KeyUse(oldId, 3));
        assertThat(missing.verdict()).isEqualTo(Finding.Verdict.FAILED);
        assertThat(missing.detail()).contains("3 private records need the key " + oldId);

        Keyring rotated = old.rotated();
        assertThat(judge(rotated, false, new KeyUse(oldId, 1)).detail()).contains("Keep it");
        assertThat(judge(rotated, false).detail()).contains("No private record needs the key " + oldId);
        assertThat(Keys.judge(Optional.of(rotated), false, Optional.empty()).detail())
                .contains("nobody can tell", "right file was not checked");
    }
}
