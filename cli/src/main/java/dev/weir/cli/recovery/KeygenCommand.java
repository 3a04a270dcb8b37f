package dev.weir.cli.recovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.SecretFile;
import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code weir keygen}. */
public final class KeygenCommand implements Command {
    private static final Option<Boolean> ROTATE = Option.flag(
            "--rotate", "Add a key to the file. Instances accept and publish it, but do not use it until --promote.");
    private static final Option<Boolean> PROMOTE =
            Option.flag("--promote", "Let the added key take over, once every instance has been restarted with it.");

    @Override
    public String name() {
        return "keygen";
    }

    @Override
    public String summary() {
        return "Make a secret file, or rotate its keys.";
    }

    @Override
    public String operands() {
        return "FILE";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ROTATE, PROMOTE);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Path> files = given.operands(Parsers::path, 1, 1);
        boolean rotates = given.find(ROTATE).orElse(false);
        boolean promotes = given.find(PROMOTE).orElse(false);
        given.check();
        SecretFile file = new SecretFile(files.get(0));
        if (rotates) {
            rotate(file, terminal);
        }
        if (promotes) {
            promote(file, terminal);
        } else if (rotates) {
            terminal.say(
                    "Next: give the file to every instance, and restart them. Wait 15 minutes, as servers remember the"
                            + " published keys. Then run weir keygen --promote.");
        } else {
            create(file, terminal);
        }
    }

    private static void rotate(SecretFile file, Terminal terminal) {
        Optional<Keyring.Key> waiting = file.read().next();
        if (waiting.isPresent()) {
            terminal.say("The key " + waiting.get().id() + " has been added already, and is not in use yet.");
            return;
        }
        Keyring.Key key = Keyring.generate().current();
        file.addNext(key);
        terminal.say("Added the key " + key.id() + " to " + file.path() + ". Keep a copy of the file.");
    }

    private static void promote(SecretFile file, Terminal terminal) {
        Keyring keys = file.read();
        Keyring.Key next = keys.next()
                .orElseThrow(() -> new StorageException("No key is waiting in " + file.path() + ", where "
                        + keys.current().id() + " is in use. Add one with weir keygen --rotate."));
        file.promoteNext();
        terminal.say("The key " + next.id() + " takes over as each instance is restarted with this file. Leave "
                + keys.current().id() + " in it for 180 days, or those who signed in under it must sign in again.");
    }

    private static void create(SecretFile file, Terminal terminal) {
        Keyring keys = Keyring.generate();
        file.create(keys);
        terminal.say("Made " + file.path() + ", with the key " + keys.ids().get(0)
                + ". Name it with --secret-file on every instance, and keep a copy.");
    }
}
