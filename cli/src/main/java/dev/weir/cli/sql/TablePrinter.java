package dev.weir.cli.sql;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Quoting;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** Prints rows in aligned columns. The first rows decide the widths, so a result of any size needs little memory. */
final class TablePrinter implements RowPrinter {
    private static final int ROWS_MEASURED = 1000;
    private static final int CHARACTERS_MEASURED = 1_000_000;

    /** A longer value is printed whole, and pushes the rest of its own row aside. */
    private static final int WIDEST = 100;

    private final List<Heading> headings;
    private final PrintWriter out;
    private final int[] widths;
    private final List<List<String>> held = new ArrayList<>();
    private long heldCharacters;
    private boolean hasBegun;

    TablePrinter(List<Heading> headings, PrintWriter out) {
        this.headings = headings;
        this.out = out;
        widths = new int[headings.size()];
        hold(headings.stream().map(heading -> printable(heading.name())).toList());
    }

    /** Records are strangers' text, and must not steer the terminal. */
    private static String printable(@Nullable String cell) {
        return cell == null ? "" : Quoting.oneLine(cell.replace("\n", "\\n"), Integer.MAX_VALUE);
    }

    private static int widthOf(String text) {
        return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }

    @Override
    public void row(List<@Nullable String> cells) {
        List<String> texts = cells.stream().map(TablePrinter::printable).toList();
        if (hasBegun) {
            print(texts);
            return;
        }
        hold(texts);
        if (held.size() > ROWS_MEASURED || heldCharacters > CHARACTERS_MEASURED) {
            begin();
        }
    }

    private void hold(List<String> texts) {
        held.add(texts);
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], Math.min(WIDEST, widthOf(texts.get(i))));
            heldCharacters += texts.get(i).length();
        }
    }

    private void begin() {
        hasBegun = true;
        print(held.get(0));
        out.println(Arrays.stream(widths).mapToObj("-"::repeat).collect(joining("-+-")));
        held.stream().skip(1).forEach(this::print);
        held.clear();
    }

    private void print(List<String> texts) {
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            String padding = " ".repeat(Math.max(0, widths[i] - widthOf(texts.get(i))));
            cells.add(headings.get(i).isNumber() ? padding + texts.get(i) : texts.get(i) + padding);
        }
        out.println(String.join(" | ", cells).stripTrailing());
    }

    @Override
    public void end(long rows) {
        if (!hasBegun) {
            begin();
        }
        out.println(String.format(Locale.ROOT, "(%,d %s)", rows, rows == 1 ? "row" : "rows"));
    }
}
