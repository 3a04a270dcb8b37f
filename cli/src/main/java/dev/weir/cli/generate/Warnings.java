package dev.weir.cli.generate;

import dev.weir.cli.options.Terminal;
import dev.weir.lexicons.app.Problem;
import java.util.function.Consumer;

/** Prints what is odd about lexicons, apart from a command's results. */
record Warnings(Terminal terminal) implements Consumer<Problem> {
    @Override
    public void accept(Problem problem) {
        new Terminal(terminal.err(), terminal.err(), false)
                .say(new Problem(problem.file(), problem.line(), "warning: " + problem.message()).toString());
    }
}
