package dev.weir.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.client.AdminClient;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.CommandException;
import dev.weir.storage.jobs.Jobs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has the running Weir run statements, and prints what comes back. */
record SqlClient(Session session, boolean isCsv) {
    static final String LIST = "\\d";

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build());
    private static final int ROWS_PER_FLUSH = 100;
    private static final Pattern DESCRIBE = Pattern.compile("\\\\d[tv]?\\+?(?:\\s+(\\S+))?");
    private static final String COLUMNS =
            " FROM information_schema.columns JOIN information_schema.views USING (table_schema, table_name)"
                    + " WHERE table_schema NOT IN ('pg_catalog', 'information_schema')";

    /** Runs a statement or a backslash command until {@code stop} is raised, and throws if it fails. */
    void run(String statement, StopSignal stop) {
        byte[] body = (statement.startsWith("\\") ? translate(statement) : statement).getBytes(UTF_8);
        if (body.length > Jobs.PART_BYTES) {
            throw new CommandException("A statement may have 1 MiB. Shorten it, or use psql.");
        }
        AdminClient client = session.client().until(stop);
        PrintWriter out = new PrintWriter(session.terminal().out(), false, UTF_8);
        try {
            client.post(client.url("/sql", "json", session.isJson()), body, answer -> print(answer, out));
        } catch (IOException e) {
            throw new CommandException(
                    stop.isRaised()
                            ? "Cancelled."
                            : "The answer was cut short: Weir has stopped, or nothing was read for 30 s.");
        } catch (CommandException e) {
            // The indented lines point into SQL that nobody typed.
            throw statement.startsWith("\\")
                    ? new CommandException(String.valueOf(e.getMessage()).replaceAll("\n  .*", ""))
                    : e;
        } finally {
            out.flush();
        }
    }

    private String translate(String command) {
        Matcher describe = DESCRIBE.matcher(command);
        if (!describe.matches()) {
            throw new CommandException(
                    Quoting.quote(command) + " is no command. \\d lists the views, and \\d VIEW the columns of one.");
        } else if (describe.group(1) == null) {
            String names =
                    session.isJson() ? "array_agg(column_name::text" : "string_agg(quote_ident(column_name), ', '";
            return "SELECT format('%I.%I', table_schema, table_name) AS view, " + names
                    + " ORDER BY ordinal_position) AS columns" + COLUMNS
                    + " GROUP BY 1 ORDER BY 1";
        }
        return "SELECT attname AS column, format_type(atttypid, atttypmod) AS type FROM pg_attribute WHERE attrelid = '"
                + describe.group(1).replace("'", "''") + "'::regclass AND attnum > 0 ORDER BY attnum";
    }

    private void print(InputStream answer, PrintWriter out) throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(answer, UTF_8));
        RowPrinter printer = null;
        long rows = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            JsonNode message = JSON.readTree(line);
            if (message.has("notice")) {
                session.terminal()
                        .err()
                        .println(Quoting.oneLine(message.get("notice").asText(), 2000));
            } else if (message.has("error")) {
                throw new CommandException(message.get("error")
                        .asText()
                        .lines()
                        .map(part -> Quoting.oneLine(part, 2000))
                        .collect(joining("\n")));
            } else if (message.has("columns")) {
                printer = printerFor(message.get("columns"), out);
            } else if (message.has("rows")) {
                requireNonNull(printer).end(rows);
                return;
            } else if (message.has("row")) {
                requireNonNull(printer)
                        .row(message.get("row")
                                .valueStream()
                                .map(JsonNode::textValue)
                                .toList());
                rows++;
            }
            if ((line.isEmpty() || rows % ROWS_PER_FLUSH == 0) && out.checkError()) {
                return; // as after "| head": nobody wants the rest
            }
        }
        throw new IOException("the answer has no end");
    }

    private RowPrinter printerFor(JsonNode columns, PrintWriter out) {
        List<RowPrinter.Heading> headings = columns.valueStream()
                .map(column -> new RowPrinter.Heading(
                        column.get("name").asText(), column.get("isNumber").asBoolean()))
                .toList();
        if (session.isJson()) {
            return RowPrinter.json(headings, out);
        }
        return isCsv ? RowPrinter.csv(headings, out) : new TablePrinter(headings, out);
    }
}
