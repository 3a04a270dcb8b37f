package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.storage.jobs.Job;
import java.util.List;

/** {@code weir backfill}. */
public final class BackfillCommand implements Command {
    @Override
    public String name() {
        return "backfill";
    }

    @Override
    public String summary() {
        return "Fetch these accounts' repositories. With none, list the relay's accounts and fetch all missing history.";
    }

    @Override
    public String operands() {
        return "[ACCOUNT...]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        MapValue.Builder request = naming(given);
        Session.open(given, terminal, stop).run(Job.Kind.BACKFILL, request, "Backfilling", "accounts");
    }

    /** A job's request, with the accounts that follow the command. */
    static MapValue.Builder naming(Given given) {
        return MapValue.builder()
                .put(
                        "accounts",
                        given.operands(
                                text -> new Value.Text(Parsers.account(text).value()), 0, Integer.MAX_VALUE));
    }
}
