package dev.weir.cli.sql;

import dev.weir.admin.sql.SqlScript;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.options.CommandException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements from a person, with line editing. Ctrl-C gives up a line or a statement, and not the prompt. */
final class Prompt {
    private static final String HELP =
            "End a statement with a semicolon. \\d lists the views, \\d VIEW the columns of one, and \\q leaves.";
    private static final Pattern QUIT = Pattern.compile("(?i)(\\\\q|quit|exit);?");
    private static final Pattern ASKS_HELP = Pattern.compile("(?i)(\\\\\\?|\\\\h|help);?");

    private final SqlClient client;
    private final StopSignal stop;
    private volatile StopSignal cancel = new StopSignal();

    Prompt(SqlClient client, StopSignal stop) {
        this.client = client;
        this.stop = stop;
    }

    void run() {
        Thread reading = Thread.currentThread();
        Threads.start("prompt-stop", () -> {
            stop.await();
            cancel.raise();
            reading.interrupt();
        });
        try (Terminal keyboard =
                TerminalBuilder.builder().system(true).dumb(true).build()) {
            keyboard.handle(Terminal.Signal.INT, signal -> cancel.raise());
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(keyboard)
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true) // or it would eat ! and backslashes
                    .option(LineReader.Option.INSERT_TAB, true)
                    .build();
            client.session().terminal().say("Read-only SQL. " + HELP);
            converse(reader);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot use this terminal", e);
        }
    }

    private void converse(LineReader reader) {
        String unfinished = "";
        while (!stop.isRaised()) {
            try {
                String line = reader.readLine(unfinished.isEmpty() ? "weir=> " : "    -> ");
                if (QUIT.matcher(line.strip()).matches()) {
                    return;
                } else if (unfinished.isEmpty()
                        && ASKS_HELP.matcher(line.strip()).matches()) {
                    client.session().terminal().say(HELP);
                } else {
                    SqlScript script = SqlScript.parse(unfinished + line + '\n');
                    unfinished = script.rest();
                    cancel = new StopSignal();
                    script.statements().forEach(statement -> client.run(statement, cancel));
                }
            } catch (CommandException e) {
                client.session().terminal().err().println(e.getMessage());
            } catch (UserInterruptException e) {
                unfinished = "";
            } catch (EndOfFileException e) {
                return;
            }
        }
    }
}
