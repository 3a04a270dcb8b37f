package dev.weir.cli.sql;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Prints the rows of one result as they arrive. */
interface RowPrinter {
    /** The heading of a column. */
    record Heading(String name, boolean isNumber) {}

    /** A null is SQL's. */
    void row(List<@Nullable String> cells);

    /** Called unless the result was cut short. */
    default void end(long rows) {}

    /** One object a line, from cells that are JSON already. A name that comes again gets a number. */
    static RowPrinter json(List<Heading> headings, PrintWriter out) {
        Set<String> taken = new HashSet<>();
        List<String> keys = new ArrayList<>();
        for (Heading heading : headings) {
            String name = heading.name();
            for (int copy = 2; !taken.add(name); copy++) {
                name = heading.name() + '_' + copy;
            }
            keys.add(DataJson.toText(new Value.Text(name)) + ':');
        }
        return cells -> out.println(IntStream.range(0, keys.size())
                .mapToObj(i -> keys.get(i) + cells.get(i))
                .collect(joining(",", "{", "}")));
    }

    /** As PostgreSQL writes it: a null is nothing, and an empty text is two quotes. */
    static RowPrinter csv(List<Heading> headings, PrintWriter out) {
        out.println(headings.stream().map(heading -> csvCell(heading.name())).collect(joining(",")));
        return cells -> out.println(cells.stream().map(RowPrinter::csvCell).collect(joining(",")));
    }

    private static String csvCell(@Nullable String cell) {
        if (cell == null) {
            return "";
        }
        return cell.isEmpty() || cell.chars().anyMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r')
                ? '"' + cell.replace("\"", "\"\"") + '"'
                : cell;
    }
}
