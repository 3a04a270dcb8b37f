package dev.weir.sandbox.words;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The practical part of an article, with something for each kind of formatting.
 *
 * @param steps of which the first has a footnote
 * @param figures a table, with its headings first
 * @param sql may be empty, like {@code tex}
 */
public record Sidebar(
        String heading, List<String> steps, String footnote, List<List<String>> figures, String sql, String tex) {
    private static final Sidebar GARDEN = new Sidebar(
            "What I would do again",
            List.of(
                    "Sow half the packet, and keep the rest",
                    "Water in the evening",
                    "Leave the seed heads for the finches"),
            "Most seed keeps for three years in a dry tin. Parsnip does not.",
            table(
                    "Crop, Sown, Days to harvest",
                    "Radish, March, 28",
                    "Broad bean, February, 110",
                    "Courgette, May, 56"),
            "",
            "");

    private static final Sidebar CODE = new Sidebar(
            "How I found it",
            List.of("Read the plan before guessing", "Change one thing", "Measure again, with a cold cache"),
            "The estimate and the actual rows were three orders of magnitude apart.",
            table(
                    "Version, Rows read, Milliseconds",
                    "No index, 1200000, 4100",
                    "On author, 5300, 62",
                    "On author and time, 50, 9"),
            """
            explain (analyze, buffers)
            select title from posts
            where author = $1
            order by created_at desc
            limit 50;""",
            "T(n) = O(\\log n + k)");

    private static final Sidebar KITCHEN = new Sidebar(
            "The method, roughly",
            List.of(
                    "Weigh everything first",
                    "Keep the heat lower than feels right",
                    "Taste, wait a minute, and taste again"),
            "A cup of flour can be off by a fifth, depending on who fills it.",
            table("Ingredient, For two, For six", "Onions, 1, 3", "Stock, 500 ml, 1.5 l", "Butter, 20 g, 60 g"),
            "",
            "");

    private static final Sidebar JOURNEY = new Sidebar(
            "If you go",
            List.of("Book the lower berth", "Carry coins for the station lockers", "Plan for one missed connection"),
            "The upper one is cheaper, and has the loudspeaker.",
            table(
                    "Leg, Promised, Taken",
                    "To the border, 6 h, 7 h",
                    "At the border, 30 min, 3 h",
                    "To the coast, 5 h, 5 h"),
            "",
            "");

    private static final Sidebar STUDIO = new Sidebar(
            "The setup",
            List.of(
                    "Walk around the room, clapping",
                    "Put the microphone where your ear was",
                    "Tune again before every take"),
            "Listen for a flutter between parallel walls, and stand somewhere else.",
            table("Room, Reverb, Takes kept", "Stairwell, 2.4 s, 5", "Kitchen, 0.6 s, 2", "Wardrobe, 0.1 s, 1"),
            "",
            "f_n = 440 \\cdot 2^{(n - 69) / 12}");

    private static List<List<String>> table(String... rows) {
        return Stream.of(rows).map(Words::split).toList();
    }

    /** The one that goes with an article's tags, if any does. */
    public static Optional<Sidebar> of(Article article) {
        return article.tags().stream()
                .flatMap(tag -> Stream.ofNullable(
                        switch (tag) {
                            case "gardening", "seasons" -> GARDEN;
                            case "programming", "databases" -> CODE;
                            case "food", "recipes", "weekend" -> KITCHEN;
                            case "travel", "trains" -> JOURNEY;
                            case "music", "recording" -> STUDIO;
                            default -> null;
                        }))
                .findFirst();
    }
}
