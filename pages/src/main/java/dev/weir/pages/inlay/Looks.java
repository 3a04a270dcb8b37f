package dev.weir.pages.inlay;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Turns props into the classes of {@code components.css}. Pages allow no inline style, so each is one of a fixed few. */
final class Looks {
    private static final List<String> GAPS = List.of("none", "small", "medium", "large");
    private static final List<String> PLACES = List.of("start", "center", "end", "stretch", "between");
    private static final List<String> SIZES = List.of("xsmall", "small", "medium", "large");
    private static final int MAX_COLUMNS = 6;

    private record Ratio(int width, int height) {}

    private static final List<Ratio> RATIOS = List.of(
            new Ratio(9, 16),
            new Ratio(2, 3),
            new Ratio(3, 4),
            new Ratio(1, 1),
            new Ratio(4, 3),
            new Ratio(3, 2),
            new Ratio(16, 9),
            new Ratio(2, 1),
            new Ratio(3, 1));

    private Looks() {}

    static String flow(String base, Node props) {
        return base
                + choice(props, "gap", GAPS)
                + choice(props, "align", PLACES)
                + choice(props, "justify", PLACES)
                + flag(props, "inset")
                + flag(props, "sticky")
                + flag(props, "opaque");
    }

    static String grid(Node props) {
        long columns = Math.max(1, Math.min(props.number("columns").orElse(3L), MAX_COLUMNS));
        return "in-grid in-columns-" + columns + choice(props, "gap", GAPS);
    }

    static String clip(Node props) {
        return "in-clipped" + ratio(props, "min") + ratio(props, "max");
    }

    static String avatar(Node props) {
        return "in-avatar" + choice(props, "size", SIZES);
    }

    static String blob(Node props) {
        return "in-blob" + ratio(props, "ratio") + choice(props, "fit", List.of("cover", "contain"));
    }

    static String link(Node props) {
        return "in-link" + choice(props, "decoration", List.of("none"));
    }

    private static String choice(Node props, String name, List<String> known) {
        return props.text(name)
                .filter(known::contains)
                .map(value -> " in-" + name + '-' + value)
                .orElse("");
    }

    private static String flag(Node props, String name) {
        return props.isSet(name) ? " in-" + name : "";
    }

    /** The nearest that there is a class for. */
    private static String ratio(Node props, String name) {
        double width = props.get(name).flatMap(ratio -> ratio.number("width")).orElse(0L);
        double height = props.get(name).flatMap(ratio -> ratio.number("height")).orElse(0L);
        if (width <= 0 || height <= 0) {
            return "";
        }
        Ratio nearest = Collections.min(
                RATIOS,
                Comparator.comparingDouble(
                        ratio -> Math.abs(Math.log(width * ratio.height() / (height * ratio.width())))));
        return " in-" + name + '-' + nearest.width() + '-' + nearest.height();
    }
}
