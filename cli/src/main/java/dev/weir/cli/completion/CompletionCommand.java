package dev.weir.cli.completion;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import java.util.List;
import java.util.function.Supplier;

/** {@code weir completion}. Its scripts hold every name, so that a tab starts no JVM. */
public record CompletionCommand(Supplier<List<Command>> commands) implements Command {
    private enum Shell {
        BASH,
        ZSH,
        FISH
    }

    @Override
    public String name() {
        return "completion";
    }

    @Override
    public String summary() {
        return "Print a script with which a shell completes weir's commands and options.";
    }

    @Override
    public String operands() {
        return "bash|zsh|fish";
    }

    @Override
    public List<Option<?>> options() {
        return List.of();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Shell> shell = given.operands(Parsers.oneOf(Shell.class), 1, 1);
        given.check();
        List<Place> places = Place.allOf(commands.get());
        terminal.out()
                .print(
                        switch (shell.get(0)) {
                            case BASH -> Scripts.bash(places);
                            case ZSH -> Scripts.zsh(places);
                            case FISH -> Scripts.fish(places);
                        });
    }
}
