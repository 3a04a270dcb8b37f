package dev.weir.cli.options;

import dev.weir.atproto.concurrent.StopSignal;
import java.util.List;

/** Something that {@code weir} does. */
public interface Command {
    /** One word, or a group's and its own with a space between them. */
    String name();

    /** One sentence for the help. */
    String summary();

    /** How the help shows the words that follow no option; empty if it takes none. */
    default String operands() {
        return "";
    }

    List<Option<?>> options();

    /** Does it, and throws if it fails. A command that serves or follows returns when {@code stop} is raised. */
    void run(Given given, Terminal terminal, StopSignal stop);
}
