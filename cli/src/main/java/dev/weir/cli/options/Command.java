package dev.weir.cli.options;

import dev.weir.atproto.concurrent.StopSignal;
import java.io.PrintStream;
import java.util.List;

/** Something that {@code weir} does. */
public interface Command {
    String name();

    /** One sentence for the help. */
    String summary();

    List<Option<?>> options();

    /** Does it, and throws if it fails. A command that serves returns when {@code stop} is raised. */
    void run(Given given, PrintStream out, StopSignal stop);
}
