package dev.weir.bench.report;

import java.util.Locale;
import java.util.Map;

/** Draws how much of each target was reached, as SVG that reads on a light page and on a dark one. */
final class BarChart {
    private static final int LEFT = 330;
    private static final int TOP = 34;
    private static final int LINE = 22;
    private static final int TO_TARGET = 190;
    private static final int LONGEST = 2;

    private BarChart() {}

    static String of(Map<Row, Double> shares) {
        int bottom = TOP + LINE * shares.size();
        StringBuilder svg = new StringBuilder(String.format(Locale.ROOT, """
            <svg xmlns="http://www.w3.org/2000/svg" width="780" height="%d" font-family="sans-serif" font-size="13" fill="#1c2430">
            <title>How much of each target is reached. Longer is better.</title>
            <rect width="100%%" height="100%%" rx="6" fill="#fff"/>
            <text x="%2$d" y="20" text-anchor="middle" font-weight="bold">target</text>
            <path d="M%2$d 26V%3$d" stroke="#8792a2"/>
            """, bottom + 12, LEFT + TO_TARGET, bottom));
        int y = TOP;
        for (Map.Entry<Row, Double> row : shares.entrySet()) {
            double share = row.getValue();
            long width = Math.round(TO_TARGET * Math.min(share, LONGEST));
            svg.append(String.format(
                    Locale.ROOT,
                    """
                <text x="%d" y="%d" text-anchor="end">%s</text><rect x="%d" y="%d" width="%d" height="14" rx="2" fill="%s"/>\
                <text x="%d" y="%2$d" stroke="#fff" stroke-width="4" paint-order="stroke">%.0f%%</text>
                """,
                    LEFT - 10,
                    y + 12,
                    row.getKey().label,
                    LEFT,
                    y,
                    width,
                    share >= 1 ? "#17806d" : "#d9822b",
                    LEFT + width + 6,
                    100 * share));
            y += LINE;
        }
        return svg.append("</svg>\n").toString();
    }
}
