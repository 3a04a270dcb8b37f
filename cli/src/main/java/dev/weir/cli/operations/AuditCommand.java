package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.storage.jobs.Job;
import java.util.List;
import java.util.stream.Stream;

/** {@code weir audit}. */
public final class AuditCommand implements Command {
    private static final Option<Boolean> ALL = Option.flag("--all", "Every tracked account.");
    private static final Option<Long> SAMPLE = Option.single(
            "--sample",
            "N",
            text -> Parsers.whole(text, 1, 100_000),
            "How many accounts to pick when none is named. Default: 100.");
    private static final Option<Boolean> REPAIR = Option.flag("--repair", "Correct what differs.");

    @Override
    public String name() {
        return "audit";
    }

    @Override
    public String summary() {
        return "Compare accounts with their PDS, record by record, and say what differs.";
    }

    @Override
    public String operands() {
        return "[ACCOUNT...]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(ALL, SAMPLE, REPAIR);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        boolean takesAll = given.find(ALL).orElse(false);
        MapValue.Builder request = BackfillCommand.naming(given)
                .put("all", takesAll)
                .put("repair", given.find(REPAIR).orElse(false));
        given.find(SAMPLE).ifPresent(size -> request.put("sample", size));
        if (Stream.of(takesAll, given.has(SAMPLE), given.hasOperands())
                        .filter(chosen -> chosen)
                        .count()
                > 1) {
            given.reject(takesAll ? ALL : SAMPLE, "choose one of --all, --sample and named accounts");
        }
        Session.open(given, terminal, stop).run(Job.Kind.AUDIT, request, "Auditing", "accounts");
    }
}
