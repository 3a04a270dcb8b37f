package dev.weir.lexicons.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TyposTest {
    @ParameterizedTest
    @ValueSource(strings = {"undr", "abcdefghijklmnopqrstuvwx", "москва", "οδυσσευσ", "दुनिया", "محمد", "𐐨𐐩𐐪𐐫"})
    void everySpellingOfAWordIsOneThatTheIndexerKeeps(String word) {
        assertThat(Typos.of(word)).hasSizeGreaterThan(100).allMatch(Typos::canBeMeant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"of", "音楽", "mp3s", "\1heading\2", "\3word", "abcdefghijklmnopqrstuvwxyz"})
    void whatNoSlipLeadsToIsNotKept(String lexeme) {
        assertThat(Typos.canBeMeant(lexeme)).isFalse();
    }

    @Test
    void storedHashesStayAsTheyAre() {
        assertThat(Typos.hashOf("midnight")).isEqualTo(7_969_664);
        assertThat(Typos.hashOf("москва")).isEqualTo(6_024_337);
    }

    @Test
    void aNarrowedSearchAsksOnlyForTheSpellingsInUse() {
        Search typed = new Search("midnigt");
        assertThat(typed.spellingHashes()).contains(Typos.hashOf("midnight"));

        Search narrowed = typed.among(Set.of(Typos.hashOf("midnight")));
        assertThat(narrowed.hasSlips()).isTrue();
        assertThat(narrowed.only(Search.Rank.TYPO, false)).startsWith("(('midnigt':*|'midnight')) & !");
        assertThat(typed.among(Set.of()).hasSlips()).isFalse();
    }
}
