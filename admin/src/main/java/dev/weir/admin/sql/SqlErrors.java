package dev.weir.admin.sql;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.storage.catalog.SqlViews;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Turns a failure of somebody's statement into words that say where it is and what to do. */
final class SqlErrors {
    private static final int CONTEXT = 60;
    private static final Pattern MISSING = Pattern.compile("relation \"(.*)\" does not exist");

    private SqlErrors() {}

    static String describe(SQLException failure, String statement, List<SqlViews.View> views) {
        ServerErrorMessage error = failure instanceof PSQLException known ? known.getServerErrorMessage() : null;
        if (error == null) {
            String message = Supervisor.describe(failure);
            return message.contains("maxResultBuffer")
                    ? "The rows are too large: 50 of them may have 64 MB together. Select less of each."
                    : message;
        }
        String message = String.valueOf(error.getMessage());
        List<String> lines = new ArrayList<>(List.of("ERROR: " + Quoting.oneLine(message, 1000)));
        if (error.getPosition() > 0 && error.getPosition() <= statement.codePointCount(0, statement.length()) + 1) {
            lines.addAll(pointAt(statement, statement.offsetByCodePoints(0, error.getPosition() - 1)));
        }
        Stream.of(error.getDetail(), error.getHint()).filter(Objects::nonNull).forEach(lines::add);
        List<String> names = views.stream()
                .filter(SqlViews.View::exists)
                .map(SqlViews.View::toString)
                .toList();
        Matcher missing = MISSING.matcher(message);
        if (missing.matches()) {
            List<String> namesakes = names.stream()
                    .filter(name -> name.endsWith('.' + missing.group(1)))
                    .toList();
            String hint = namesakes.isEmpty()
                    ? Suggestions.hint(missing.group(1), names).strip()
                    : "Did you mean " + String.join(" or ", namesakes) + "?";
            lines.add(hint.isEmpty() ? "weir sql --list shows the views." : hint);
        } else if (Set.of("42501", "25006").contains(String.valueOf(error.getSQLState()))) {
            lines.add("weir sql can only read, and only the views that weir sql --list shows.");
        }
        return String.join("\n", lines);
    }

    private static List<String> pointAt(String statement, int offset) {
        int start = Math.max(statement.lastIndexOf('\n', offset - 1) + 1, offset - CONTEXT);
        int end = Math.min((statement + '\n').indexOf('\n', offset), offset + CONTEXT);
        return List.of(
                "  " + statement.substring(start, end).replaceAll("\\s", " "),
                "  " + " ".repeat(statement.codePointCount(start, offset)) + '^');
    }
}
