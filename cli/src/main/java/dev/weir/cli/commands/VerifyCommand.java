package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.StratosSettings;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.service.Tokens;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code weir verify}. It needs no running instance. */
public final class VerifyCommand implements Command {
    private static final Option<Path> PROOF = Option.single(
            "--proof", "FILE", Parsers::readableFile, "A CAR file that holds the proof. Default: it is fetched.");

    @Override
    public String name() {
        return "verify";
    }

    @Override
    public String summary() {
        return "Fetch a record from its PDS with a signed proof that it is there, or that it is not.";
    }

    @Override
    public String operands() {
        return "AT-URI";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.of(
                        NetworkSettings.LOOKUP_OPTIONS,
                        StratosSettings.LOOKUP_OPTIONS,
                        List.<Option<?>>of(PROOF, Session.JSON))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<AtUri> subject = given.operands(VerifyCommand::recordAddress, 1, 1);
        NetworkSettings network = NetworkSettings.readForLookups(given);
        StratosSettings stratos = StratosSettings.read(given);
        Optional<Path> file = given.find(PROOF);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        try (GuardedHttpClient http = network.newClient();
                StratosServices services = stratos.open(network, Tokens.NONE)) {
            Repositories repositories =
                    network.identities(http, new SimpleMeterRegistry()).repositories();
            RecordUri uri = new AtUri(
                            repositories.identify(subject.get(0).authority()),
                            subject.get(0).collection(),
                            subject.get(0).rkey())
                    .asRecord()
                    .orElseThrow();
            Verifier verifier = new Verifier(repositories, services, Path.of(System.getProperty("java.io.tmpdir")));
            Verifier.Result result = file.isPresent() ? verifier.read(uri, file.get()) : verifier.fetch(uri);
            terminal.out().println(isJson ? DataJson.toText(result.json()) : result.text());
        } catch (FetchException | DataException | IOException e) {
            throw new CommandException("Not verified: " + e.getMessage() + ".");
        }
    }

    private static AtUri recordAddress(String text) {
        AtUri uri = AtUri.parseTyped(text);
        if (uri.rkey() == null) {
            throw new IllegalArgumentException(
                    Quoting.quote(text) + " names no record: expected at://ACCOUNT/COLLECTION/RKEY");
        }
        return uri;
    }
}
