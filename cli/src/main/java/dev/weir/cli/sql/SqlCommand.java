package dev.weir.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.sql.SqlScript;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** {@code weir sql}. */
public final class SqlCommand implements Command {
    private static final int MAX_SCRIPT_BYTES = 16 * 1024 * 1024;
    private static final Option<Boolean> CSV = Option.flag("--csv", "Print CSV, with a line of column names first.");
    private static final Option<Boolean> LIST = Option.flag("--list", "List the views and their columns.");

    @Override
    public String name() {
        return "sql";
    }

    @Override
    public String summary() {
        return "Read the views APP.TABLE with SQL: one query in quotes, standard input, or a prompt.";
    }

    @Override
    public String operands() {
        return "[\"QUERY\"]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(LIST, CSV);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Optional<String> query = given.operands(text -> text, 0, 1).stream().findFirst();
        boolean isCsv = given.find(CSV).orElse(false);
        boolean lists = given.find(LIST).orElse(false);
        if (isCsv && given.find(Session.JSON).orElse(false)) {
            given.reject(CSV, "cannot go with --json");
        }
        if (lists && query.isPresent()) {
            given.reject(LIST, "cannot go with a query");
        }
        SqlClient client = new SqlClient(Session.open(given, terminal, stop), isCsv);
        if (lists) {
            client.run(SqlClient.LIST, stop);
        } else if (query.isEmpty() && Boolean.getBoolean("weir.keyboard")) {
            new Prompt(client, stop).run();
        } else {
            List<String> statements =
                    SqlScript.parse(query.orElseGet(() -> readInput(stop))).all();
            if (statements.isEmpty()) {
                throw new CommandException(
                        "There is no statement to run. weir sql --list shows what there is to read.");
            }
            statements.stream()
                    .takeWhile(statement -> !statement.equals("\\q"))
                    .forEach(statement -> client.run(statement, stop));
        }
    }

    /** On a thread of its own, since no signal ends a read. */
    private static String readInput(StopSignal stop) {
        FutureTask<byte[]> read = new FutureTask<>(() -> System.in.readNBytes(MAX_SCRIPT_BYTES + 1));
        Thread reader = Threads.start("standard-input", read);
        while (!Threads.join(reader, Duration.ofMillis(50))) {
            if (stop.isRaised()) {
                throw new CommandException("Stopped.");
            }
        }
        try {
            byte[] bytes = read.get();
            if (bytes.length > MAX_SCRIPT_BYTES) {
                throw new CommandException("The standard input may have 16 MiB.");
            }
            // No text in UTF-8 starts with FE or FF, and the byte order mark of UTF-16 does.
            boolean isUtf16 = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
            return new String(bytes, isUtf16 ? StandardCharsets.UTF_16 : UTF_8).replaceFirst("^\ufeff", "");
        } catch (ExecutionException | InterruptedException e) {
            throw new CommandException("Cannot read the standard input: " + Supervisor.describe(e));
        }
    }
}
