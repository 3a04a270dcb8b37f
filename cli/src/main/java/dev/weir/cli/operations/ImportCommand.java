package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.client.AdminClient;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.storage.jobs.Job;
import dev.weir.stratos.repos.PrivateRepos;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code weir import}. One file that is refused does not stop the others. */
public final class ImportCommand implements Command {
    @Override
    public String name() {
        return "import";
    }

    @Override
    public String summary() {
        return "Verify CAR files of repositories, public or Stratos, and index them.";
    }

    @Override
    public String operands() {
        return "FILE...";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Path> files = given.operands(Parsers::readableFile, 1, Integer.MAX_VALUE);
        Session session = Session.open(given, terminal, stop);
        int refused = 0;
        for (Path file : files) {
            MapValue result = importFile(session, file);
            session.print(result.toBuilder().putText("file", file).build(), file + ": " + result.text("summary"));
            refused += result.bool("succeeded") ? 0 : 1;
        }
        if (refused > 0) {
            throw new CommandException(refused + " of " + files.size() + " files were not imported.");
        }
    }

    private static MapValue importFile(Session session, Path file) {
        try (Spool car = Spool.of(file)) {
            return isPrivate(session.client(), car)
                    ? session.client().upload(session.client().url("/import/private"), car).toBuilder()
                            .put("succeeded", true)
                            .build()
                    : Session.describe(importPublic(session, file)).build();
        } catch (IOException e) {
            return refusal("It cannot be read: " + FileTrees.describe(e));
        } catch (DataException e) {
            return refusal("Refused: not a sound CAR of a repository: " + e.getMessage() + ".");
        } catch (AdminClient.RefusedException e) {
            return refusal(String.valueOf(e.getMessage()));
        }
    }

    private static MapValue refusal(String summary) {
        return Session.describe(new Job.Ending(false, summary)).build();
    }

    /** A job's file lies in PostgreSQL as it is, so none is sent before its signature shows it to be public. */
    private static boolean isPrivate(AdminClient client, Spool car) {
        URI check = client.url("/import/check", "bytes", car.length());
        client.send("POST", check, new byte[0]); // the size, before the file is read through
        return client.send(
                        "POST",
                        check,
                        PrivateRepos.ofPart(car).commit().encode().toArray())
                .bool("private");
    }

    private static Job.Ending importPublic(Session session, Path file) throws IOException {
        long id;
        try (InputStream content = Files.newInputStream(file)) {
            id = session.upload(Job.Kind.IMPORT, MapValue.builder(), content, Files.size(file));
        }
        return session.follow(id, "Importing " + Quoting.oneLine(String.valueOf(file.getFileName()), 60), "records");
    }
}
