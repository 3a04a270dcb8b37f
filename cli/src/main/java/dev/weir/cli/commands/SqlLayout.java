package dev.weir.cli.commands;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Breaks a statement into lines for reading: one for each clause, indented by the depth of its parentheses. */
final class SqlLayout {
    private static final Pattern PIECE =
            Pattern.compile("'[^']*'|\"[^\"]*\"|[()]| (?=(?:FROM|WHERE|AND|OR|ORDER BY|GROUP BY|UNION ALL|LATERAL) )");

    private SqlLayout() {}

    static String indent(String sql) {
        StringBuilder lines = new StringBuilder();
        Matcher piece = PIECE.matcher(sql);
        int depth = 0;
        while (piece.find()) {
            depth += piece.group().equals("(") ? 1 : piece.group().equals(")") ? -1 : 0;
            boolean continues = Stream.of("AND", "OR ", "LATERAL").anyMatch(word -> sql.startsWith(word, piece.end()));
            piece.appendReplacement(
                    lines, piece.group().equals(" ") ? "\n" + "    ".repeat(depth) + (continues ? "  " : "") : "$0");
        }
        return piece.appendTail(lines).toString();
    }
}
