package dev.weir.sandbox.words;

import dev.weir.atproto.syntax.Handle;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** Makes up names and things to say. */
public record Words(Dice dice) {
    private static final List<String> GIVEN_NAMES = split(
            "Mira, Tomás, Yuki, Anouk, Kofi, Lena, Ravi, Noor, Elio, Sanna, Idris, Wren, Joana, Milo, Zoë, Tariq, Hana, Oskar, Amara, Luca");
    private static final List<String> FAMILY_NAMES = split(
            "Vossberg, Okanlawe, Marlowen, Takamine, Lindqvar, Duarten, Halloway, Brennick, Castellu, Novaček, Ashgrove, Peltora, Quillon, Rosenmoor");
    private static final List<String> ADJECTIVES = split(
            "Paper, Slow, Amber, Hollow, Northern, Electric, Quiet, Velvet, Borrowed, Silver, Last, Tidal, Sleepless, Faded, Copper, Distant, Winter, Neon");
    private static final List<String> NOUNS = split(
            "Lantern, Harbour, Orchard, Satellite, Ferry, Meadow, Signal, Balcony, Comet, River, Arcade, Sparrow, Window, Highway, Garden, Lighthouse, Postcard");
    /** One café has its accent as a character of its own, as some keyboards write it. */
    private static final List<String> FOREIGN_TITLES = split(
            "夜の音楽, Café Midnight, Cafe\u0301 des Étoiles, Die leere Straße, İstanbul'da Yağmur, Canción del Faro, Северный ветер, 새벽 기차, Θάλασσα, ليلة هادئة, बारिश की धुन, 月光小夜曲, Smörgåsbord, คืนฝนตก");

    private static final List<String> SETTINGS =
            split("at Dawn, in June, After Rain, for Two, on Tape, Below Zero, (Live), (Demo)");
    private static final List<String> GENRES =
            split("ambient, dream pop, slow techno, chamber folk, jazz, shoegaze, dub, lo-fi soul");
    private static final List<String> OCCASIONS = split(
            "Night drive, Sunday morning, Deep focus, Cooking, Last train home, Rainy days, On repeat, Long walk");
    private static final List<String> REMARKS = split(
            "That bass line!, Goosebumps right here, What synth is this?, On repeat all week, The drums come in so well, Please play this live, This bridge 🔥, Lovely harmonies, I did not expect that chord");

    static List<String> split(String list) {
        return List.of(list.split(", ", -1));
    }

    /** A person's name, or a band's. */
    public String name() {
        return dice.oneIn(4) ? "The " + phrase() + " Club" : dice.pick(GIVEN_NAMES) + " " + dice.pick(FAMILY_NAMES);
    }

    public static Handle handleOf(String name) {
        return new Handle(slug(name) + ".test");
    }

    /** The Latin letters and digits of the text, with a hyphen between words. Empty if it has none. */
    public static String slug(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFD)
                .toLowerCase(Locale.ROOT)
                .replace("ß", "ss")
                .replace('ı', 'i')
                .replaceAll("[\\p{M}']", "")
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
    }

    public String title() {
        String title = dice.oneIn(4) ? dice.pick(FOREIGN_TITLES) : phrase();
        return dice.oneIn(3) ? title + " " + dice.pick(SETTINGS) : title;
    }

    public String phrase() {
        return dice.pick(ADJECTIVES) + " " + dice.pick(NOUNS);
    }

    public String bio() {
        return "Mostly " + dice.pick(GENRES) + ", recorded at home.";
    }

    public String playlistName() {
        return dice.pick(OCCASIONS);
    }

    public String remark() {
        return dice.pick(REMARKS);
    }
}
