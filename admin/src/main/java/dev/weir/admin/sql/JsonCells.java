package dev.weir.admin.sql;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the values of a result as JSON: numbers, booleans, JSON and arrays as such, and all else as strings. */
final class JsonCells {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(e[-+]?\\d+)?");
    private static final Pattern UTC_TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) ([\\d:.]+)\\+00");
    private static final Set<String> NUMBERS = Set.of("int2", "int4", "int8", "float4", "float8", "numeric");

    private JsonCells() {}

    static boolean isNumber(String type) {
        return NUMBERS.contains(type);
    }

    /** The type is named as in {@code pg_type}, where that of an array starts with an underscore. */
    static String toJson(ResultSet row, int column, String type) throws SQLException {
        String text = row.getString(column);
        if (text == null) {
            return "null";
        } else if (isNumber(type) && NUMBER.matcher(text).matches()) {
            return text;
        } else if (type.equals("bool")) {
            return Boolean.toString(row.getBoolean(column));
        } else if (type.equals("json") || type.equals("jsonb")) {
            return text.replaceAll("[\r\n]", " "); // which JSON allows only between its tokens
        } else if (type.startsWith("_")) {
            List<String> items = new ArrayList<>();
            try (ResultSet array = row.getArray(column).getResultSet()) {
                while (array.next()) {
                    items.add(toJson(array, 2, array.getMetaData().getColumnTypeName(2)));
                }
            }
            return '[' + String.join(",", items) + ']';
        }
        Matcher time = UTC_TIME.matcher(text);
        return DataJson.toText(new Value.Text(
                type.equals("timestamptz") && time.matches() ? time.group(1) + 'T' + time.group(2) + 'Z' : text));
    }
}
