package dev.weir.lexicons.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FoldingTest {
    @ParameterizedTest
    @CsvSource({
        "Beyoncé LIVE, beyonce live", "Straße  ﬁn, strasse  fin", "ＡＢＣ def, abc def",
                "Søren Łódź Æon Þór, soren lodz aeon thor",
        "ΟΔΌΣ οδός, οδοσ οδοσ", "שָׁלוֹם كِتَـاب, שלום كتاب", "ｶﾞ 한글 हिंदी, ガ 한글 हिंदी", "👍🏽 ok, 👍 ok"
    })
    void spellingsThatPeopleTakeForTheSameFoldToOne(String written, String folded) {
        assertThat(Folding.ofCaseAndAccents(written)).isEqualTo(folded);
    }

    @Test
    void aSoftHyphenGoesAndAZeroWidthSpaceStays() {
        assertThat(Folding.ofCaseAndAccents("A" + (char) 0xad + "b" + (char) 0x200b + "c"))
                .isEqualTo("ab" + (char) 0x200b + "c");
    }

    @Test
    void anAccentAfterASpaceJoinsNoWord() {
        assertThat(Folding.ofCaseAndAccents("e " + (char) 0x301 + "e")).isEqualTo("e e");
    }
}
