package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import java.util.List;

/** {@code weir why}. */
public final class WhyCommand implements Command {
    @Override
    public String name() {
        return "why";
    }

    @Override
    public String summary() {
        return "Say where a record or an account stands, and what to do next.";
    }

    @Override
    public String operands() {
        return "AT-URI|ACCOUNT";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<AtUri> subject = given.operands(AtUri::parseTyped, 1, 1);
        Session session = Session.open(given, terminal, stop);
        MapValue answer = session.client().get(session.client().url("/why", "subject", subject.get(0)));
        StringBuilder text = new StringBuilder(
                answer.text("subject") + ": " + answer.text("verdict").replace('_', ' ') + "\n\n");
        answer.require("details", Value.Array.class)
                .items()
                .forEach(detail -> text.append(((Value.Text) detail).value()).append('\n'));
        answer.findText("remedy").ifPresent(remedy -> text.append('\n').append(remedy));
        session.print(answer, text.toString());
    }
}
