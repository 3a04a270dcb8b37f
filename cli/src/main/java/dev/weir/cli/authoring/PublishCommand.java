package dev.weir.cli.authoring;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.published.ResolutionException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code weir lexicons publish}. */
public final class PublishCommand implements Command {
    private static final Option<AtIdentifier> ACCOUNT =
            Option.single("--account", "ACCOUNT", Parsers::account, "The handle or DID whose repository gets them.");
    private static final Option<String> PASSWORD = Option.single(
            "--password",
            "TEXT",
            text -> text,
            "An app password of that account. Other users can see a command line, so prefer WEIR_PASSWORD, or leave it"
                    + " out to be asked.");
    private static final Option<Boolean> DRY_RUN =
            Option.flag("--dry-run", "Show what would be published. It needs no password.");
    private static final Option<Boolean> FORCE =
            Option.flag("--force", "Publish even a change that breaks the published version.");

    @Override
    public String name() {
        return "lexicons publish";
    }

    @Override
    public String summary() {
        return "Write lexicons to an account's repository, and print the DNS records that make them resolve.";
    }

    @Override
    public String operands() {
        return "[FILE|DIR|NSID...]";
    }

    @Override
    public List<Option<?>> options() {
        return Operands.optionsWith(ACCOUNT, PASSWORD, Operands.APP, DRY_RUN, FORCE);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Sources sources = Sources.join(given.operands(Sources::parse, 0, Integer.MAX_VALUE));
        Optional<Path> app = given.find(Operands.APP);
        NetworkSettings network = NetworkSettings.readForLookups(given);
        Optional<AtIdentifier> account = given.find(ACCOUNT);
        Optional<String> password = given.find(PASSWORD);
        boolean isDry = given.find(DRY_RUN).orElse(false);
        boolean isForced = given.find(FORCE).orElse(false);
        if (!given.has(ACCOUNT)) {
            given.reject(ACCOUNT, "name the account that publishes them, by its handle or its DID");
        }
        if (!given.has(PASSWORD) && !isDry && !terminal.isInteractive()) {
            given.reject(PASSWORD, "give an app password of the account, best in WEIR_PASSWORD");
        }
        given.check();
        Report report = new Report(terminal);
        try (Lookups lookups = new Lookups(network, stop)) {
            Did did = lookups.repositories.identify(account.orElseThrow());
            Publication publication = new Publication(did, lookups, report);
            publication.choose(sources, app);
            publication.compare(isForced);
            if (isDry) {
                publication.preview();
            } else {
                publication.write(() -> password.orElseGet(() -> ask(account.orElseThrow())));
            }
            publication.listDnsRecords();
        } catch (FetchException | ResolutionException e) {
            throw new CommandException("Cannot publish as " + account.orElseThrow() + ": " + e.getMessage());
        }
    }

    private static String ask(AtIdentifier account) {
        char[] typed = Optional.ofNullable(System.console())
                .map(console -> console.readPassword("App password of %s: ", account))
                .orElse(new char[0]);
        if (String.valueOf(typed).isBlank()) {
            throw new CommandException("No password was typed, and WEIR_PASSWORD is not set. Nothing was published.");
        }
        return String.valueOf(typed).strip();
    }
}
