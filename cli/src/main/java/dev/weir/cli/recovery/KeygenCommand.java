package dev.weir.cli.recovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.SecretFile;
import dev.weir.storage.keys.Keyring;
import java.nio.file.Path;
import java.util.List;

/** {@code weir keygen}. */
public final class KeygenCommand implements Command {
    @Override
    public String name() {
        return "keygen";
    }

    @Override
    public String summary() {
        return "Make a secret file, for instances that share no data folder.";
    }

    @Override
    public String operands() {
        return "FILE";
    }

    @Override
    public List<Option<?>> options() {
        return List.of();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Path> files = given.operands(Parsers::path, 1, 1);
        given.check();
        SecretFile file = new SecretFile(files.get(0));
        Keyring keys = Keyring.generate();
        file.create(keys);
        terminal.say("Made " + file.path() + ", with the key " + keys.ids().get(0)
                + ". Name it with --secret-file on every instance, and keep a copy.");
    }
}
