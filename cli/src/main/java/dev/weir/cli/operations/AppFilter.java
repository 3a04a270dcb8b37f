package dev.weir.cli.operations;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.lexicons.app.AppFiles;
import java.util.List;

/** The {@code --app} of a command that otherwise covers every installed app. */
record AppFilter(Option<String> option) {
    static AppFilter of(String description) {
        return new AppFilter(new Option<>(
                "--app", Option.Kind.REPEATABLE, "NAME", text -> AppFiles.nameOf(Parsers.path(text)), description));
    }

    /** The variable is usually set for {@code weir run}, so its effect here is said. */
    List<String> read(Given given, Terminal terminal) {
        List<String> apps = given.all(option);
        if (given.inherits(option) && !apps.isEmpty()) {
            terminal.err().println(option.variable() + " limits this to " + String.join(", ", apps) + ".");
        }
        return apps;
    }
}
