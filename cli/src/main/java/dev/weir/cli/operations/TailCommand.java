package dev.weir.cli.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;

/** {@code weir tail}. */
public final class TailCommand implements Command {
    static final Option<Nsid> COLLECTION =
            Option.single("--collection", "NSID", Nsid::new, "Only records of this collection.");
    static final Option<AtIdentifier> ACCOUNT =
            Option.single("--account", "ACCOUNT", AtIdentifier::parseTyped, "Only records of this handle or DID.");

    private static final int LONGEST_VALUE = 160;
    private static final ObjectMapper JSON = new ObjectMapper();

    @Override
    public String name() {
        return "tail";
    }

    @Override
    public String summary() {
        return "Print records as they enter the log, until Ctrl-C.";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(COLLECTION, ACCOUNT);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Nsid collection = given.find(COLLECTION).orElse(null);
        AtIdentifier account = given.find(ACCOUNT).orElse(null);
        Session session = Session.open(given, terminal, stop);
        try {
            session.stream(session.client().url("/tail", "collection", collection, "did", account), body -> {
                BufferedReader lines = new BufferedReader(new InputStreamReader(body, UTF_8));
                String line = lines.readLine();
                terminal.err().println("Following the log. Ctrl-C stops.");
                for (; line != null && !terminal.out().checkError(); line = lines.readLine()) {
                    if (!line.isEmpty()) {
                        terminal.out().println(session.isJson() ? line : describe(line));
                    }
                }
            });
        } catch (IOException e) {
            if (!stop.isRaised()) {
                throw new CommandException("Weir has stopped sending. See weir status, and run weir tail again.");
            }
        }
    }

    private static String describe(String line) throws IOException {
        JsonNode entry = JSON.readTree(line);
        String content = entry.has("value")
                ? entry.get("value").toString()
                : entry.path("problem").asText();
        return "%s %-6s %s %s"
                .formatted(
                        entry.path("indexedAt").asText(),
                        entry.path("action").asText(),
                        entry.path("uri").asText(),
                        Quoting.oneLine(content, LONGEST_VALUE))
                .strip();
    }
}
