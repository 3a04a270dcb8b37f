package dev.weir.bench.report;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Gathers each row's figures over several runs, and judges their median. */
public final class Scoreboard {
    private final Map<Row, List<Double>> runs = new EnumMap<>(Row.class);

    public void add(Row row, double figure) {
        runs.computeIfAbsent(row, unused -> new ArrayList<>()).add(figure);
        System.out.println(row.label + ": " + format(figure) + " " + row.unit);
    }

    public boolean isEmpty() {
        return runs.isEmpty();
    }

    public boolean hasMissed() {
        return shares().values().stream().anyMatch(share -> share < 1);
    }

    /** Writes {@code table.md} and {@code chart.svg}, and returns the table. */
    public String writeTo(Path folder) throws IOException {
        StringBuilder table = new StringBuilder("| Work | Median | Runs | Target | |\n|---|---|---|---|---|\n");
        runs.forEach((row, figures) -> {
            Row.Target target = row.target;
            double median = median(figures);
            table.append("| %s | %s %s | %s | %s | %s |\n"
                    .formatted(
                            row.label,
                            format(median),
                            row.unit,
                            figures.stream().map(Scoreboard::format).collect(joining("; ")),
                            target == null ? "" : (target.isFloor() ? "at least " : "under ") + format(target.value()),
                            target == null ? "" : target.shareOf(median) >= 1 ? "met" : "**missed**"));
        });
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("table.md"), table);
        Files.writeString(folder.resolve("chart.svg"), BarChart.of(shares()));
        return table.toString();
    }

    private Map<Row, Double> shares() {
        Map<Row, Double> shares = new EnumMap<>(Row.class);
        runs.forEach((row, figures) -> {
            if (row.target != null) {
                shares.put(row, row.target.shareOf(median(figures)));
            }
        });
        return shares;
    }

    public static double median(List<Double> figures) {
        List<Double> sorted = figures.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    /** Three digits, since no run is more exact than that. */
    static String format(double figure) {
        return new DecimalFormat("#,##0.###", DecimalFormatSymbols.getInstance(Locale.ROOT))
                .format(BigDecimal.valueOf(figure).round(new MathContext(3)));
    }
}
