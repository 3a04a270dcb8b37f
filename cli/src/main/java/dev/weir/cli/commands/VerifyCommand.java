package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code weir verify}. It needs no running instance. */
public final class VerifyCommand implements Command {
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
        return Stream.concat(NetworkSettings.LOOKUP_OPTIONS.stream(), Stream.of(Session.JSON))
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<AtUri> subject = given.operands(VerifyCommand::recordAddress, 1, 1);
        NetworkSettings network = NetworkSettings.readForLookups(given);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        try (GuardedHttpClient http = network.newClient();
                Spool car = new Spool(Path.of(System.getProperty("java.io.tmpdir")))) {
            Repositories repositories =
                    network.identities(http, new SimpleMeterRegistry()).repositories();
            RecordUri uri = new AtUri(
                            repositories.identify(subject.get(0).authority()),
                            subject.get(0).collection(),
                            subject.get(0).rkey())
                    .asRecord()
                    .orElseThrow();
            repositories.hostOf(uri.did()).getProof(uri, car);
            RepoSnapshot proof = repositories.verify(RepoSnapshot.ofPart(car), uri.did());
            MapValue result = describe(uri, proof.commit().rev(), proof.find(uri.path()));
            terminal.out().println(isJson ? DataJson.toText(result) : inWords(result));
        } catch (FetchException | DataException e) {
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

    private static MapValue describe(RecordUri uri, Tid rev, Optional<Bytes> record) {
        MapValue.Builder result = MapValue.builder()
                .putText("uri", uri)
                .put("exists", record.isPresent())
                .putText("rev", rev);
        try {
            record.ifPresent(
                    block -> result.putText("cid", Cid.ofBlock(block)).put("value", DataModel.decodeRecord(block)));
        } catch (DataException e) {
            result.put("problem", Supervisor.describe(e));
        }
        return result.build();
    }

    private static String inWords(MapValue result) {
        if (!result.bool("exists")) {
            return "Verified absent: the account's signed commit, rev %s, has no record at %s."
                    .formatted(result.text("rev"), result.text("uri"));
        }
        String content = result.findText("problem")
                .map(problem -> "It cannot be read: " + problem)
                .orElseGet(() -> String.valueOf(result.get("value")));
        return "Verified: %s is in the account's signed commit, rev %s.\nCID %s\n%s"
                .formatted(
                        result.text("uri"),
                        result.text("rev"),
                        result.text("cid"),
                        Quoting.oneLine(content, Integer.MAX_VALUE));
    }
}
