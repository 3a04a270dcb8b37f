package dev.weir.sandbox.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.lexicons.schema.Range;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A string's limits, in bytes of UTF-8 and in graphemes, and ways to meet both at once. */
record TextLimits(Range bytes, Range graphemes) {
    private static final Pattern GRAPHEME = Pattern.compile("\\X");
    /** Letters of one, two and three bytes. */
    private static final List<String> LETTERS = List.of("a", "é", "音");

    private static final String TWO_BYTE_ACCENT = "\u0301";

    Optional<String> firstOf(List<String> candidates) {
        return candidates.stream().filter(this::allow).findFirst();
    }

    /** The two ASCII parts, with as many letters between them as the lower limits need. */
    String pad(String start, String end) {
        long least = Math.max(0, Math.max(bytes.min(), graphemes.min()));
        return start + "a".repeat((int) Math.max(0, least - start.length() - end.length())) + end;
    }

    /** The text, made longer with {@code more} or cut short. If the limits are too tight for that, any letters. */
    Optional<String> fit(String text, Supplier<String> more) {
        StringBuilder longer = new StringBuilder(text);
        while (longer.length() < Math.max(bytes.min(), graphemes.min())) {
            longer.append(' ').append(more.get());
        }
        String cut = cut(longer.toString());
        return firstOf(List.of(cut.strip(), cut)).or(() -> firstOf(List.of(letters())));
    }

    private String cut(String text) {
        Matcher grapheme = GRAPHEME.matcher(text);
        int end = 0;
        long size = 0;
        for (long count = 0; count < graphemes.max() && grapheme.find(); count++) {
            size += grapheme.group().getBytes(UTF_8).length;
            if (size > bytes.max()) {
                break;
            }
            end = grapheme.end();
        }
        return text.substring(0, end);
    }

    /** The fewest bytes that will do, spread evenly over as many graphemes as may be. */
    private String letters() {
        int size = (int) Math.max(0, Math.max(bytes.min(), graphemes.min()));
        int count = (int) Math.max(0, Math.min(size, graphemes.max()));
        return IntStream.range(0, count)
                .mapToObj(i -> letter(size / count + (i < size % count ? 1 : 0)))
                .collect(joining());
    }

    private static String letter(int size) {
        int accents = Math.max(0, size - 2) / 2;
        return LETTERS.get(size - 2 * accents - 1) + TWO_BYTE_ACCENT.repeat(accents);
    }

    private boolean allow(String text) {
        long size = text.getBytes(UTF_8).length;
        long count = GRAPHEME.matcher(text).results().count();
        return size >= bytes.min() && size <= bytes.max() && count >= graphemes.min() && count <= graphemes.max();
    }
}
