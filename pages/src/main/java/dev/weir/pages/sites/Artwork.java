package dev.weir.pages.sites;

import java.util.SplittableRandom;

/** A picture for what has none. The same text always gives the same one. */
public record Artwork(String sky, String sun, String hill, String shore, int x, int y, int radius, int slope) {
    public static Artwork of(String text) {
        SplittableRandom random = new SplittableRandom(text.hashCode());
        int hue = random.nextInt(360);
        boolean isNight = random.nextInt(3) == 0;
        return new Artwork(
                colour(hue, 48, isNight ? 20 : 80),
                colour(hue + 130 + random.nextInt(100), 82, 64),
                colour(hue + 18, 42, 46),
                colour(hue + 36, 46, isNight ? 32 : 24),
                random.nextInt(25, 76),
                random.nextInt(28, 52),
                random.nextInt(12, 27),
                random.nextInt(-22, 23));
    }

    private static String colour(int hue, int saturation, int lightness) {
        return "hsl(" + hue % 360 + ' ' + saturation + "% " + lightness + "%)";
    }

    /** An SVG path in a square of 100, which is filled from about this height down. */
    public String wave(int height, int direction) {
        int bend = slope * direction;
        return "M0 " + (height + bend / 2) + "C35 " + (height - bend) + " 60 " + (height + bend) + " 100 "
                + (height - bend / 2) + "V100H0z";
    }
}
