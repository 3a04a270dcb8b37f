package dev.weir.admin.console.charts;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One series as the paths of an SVG. Its scale starts at zero, and it has a gap wherever nothing was measured.
 *
 * @param points the oldest first
 */
public record Chart(Series series, List<Point> points) {
    public static final int WIDTH = 600;
    public static final int HEIGHT = 100;

    private static final double SHORTEST_SPAN_SECONDS = 60;

    /** A value, which may be NaN, and how many seconds before the newest it was measured. */
    public record Point(double age, double value) {}

    /** NaN if the last sample lacks it. */
    public double now() {
        return points.isEmpty() ? Double.NaN : points.get(points.size() - 1).value();
    }

    public double peak() {
        return points.stream()
                .mapToDouble(Point::value)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    /** To the nearest minute. */
    public long minutes() {
        return Math.round(span() / 60);
    }

    private double span() {
        return Math.max(
                SHORTEST_SPAN_SECONDS, points.isEmpty() ? 0 : points.get(0).age());
    }

    public String line() {
        return runs().stream().map(run -> "M" + trace(run)).collect(Collectors.joining());
    }

    /** What lies under the line. */
    public String area() {
        return runs().stream()
                .map(run -> "M" + trace(run) + "V" + HEIGHT + "H" + x(run.get(0)) + "Z")
                .collect(Collectors.joining());
    }

    private List<List<Point>> runs() {
        List<List<Point>> runs = new ArrayList<>();
        boolean isBroken = true;
        for (Point point : points) {
            if (Double.isFinite(point.value())) {
                if (isBroken) {
                    runs.add(new ArrayList<>());
                }
                runs.get(runs.size() - 1).add(point);
            }
            isBroken = !Double.isFinite(point.value());
        }
        return runs;
    }

    /** The scale reaches at least 1, so that a trickle looks like one. A step of no length makes a lone point a dot. */
    private String trace(List<Point> run) {
        double top = Math.max(1, peak());
        return run.stream()
                .map(point -> x(point) + " " + Math.round(HEIGHT * (1 - point.value() / top)))
                .collect(Collectors.joining("L", "", "h0"));
    }

    private long x(Point point) {
        return Math.round(WIDTH * (1 - point.age() / span()));
    }
}
