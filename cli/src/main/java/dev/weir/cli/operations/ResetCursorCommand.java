package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import java.util.List;

/** {@code weir reset-cursor}. */
public final class ResetCursorCommand implements Command {
    @Override
    public String name() {
        return "reset-cursor";
    }

    @Override
    public String summary() {
        return "Read a relay that has restarted its numbering from SEQ (default: its oldest event), and audit all accounts.";
    }

    @Override
    public String operands() {
        return "[SEQ]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        long cursor = given.operands(text -> Parsers.whole(text, 0, Long.MAX_VALUE), 0, 1).stream()
                .findFirst()
                .orElse(0L);
        Session session = Session.open(given, terminal, stop);
        MapValue answer =
                session.client().send("POST", session.client().url("/reset-cursor", "cursor", cursor), new byte[0]);
        session.print(
                answer,
                "The cursor is now " + cursor
                        + ". Every tracked account is being checked with its PDS: see weir status.");
    }
}
