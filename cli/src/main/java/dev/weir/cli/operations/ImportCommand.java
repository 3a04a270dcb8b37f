package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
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
import java.io.IOException;
import java.io.InputStream;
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
        return "Verify repository CAR files, and index them.";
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
        List<Path> files = given.operands(ImportCommand::readableFile, 1, Integer.MAX_VALUE);
        Session session = Session.open(given, terminal, stop);
        int refused = 0;
        for (Path file : files) {
            Job.Ending ending = importFile(session, file);
            session.print(Session.describe(ending).putText("file", file).build(), file + ": " + ending.summary());
            refused += ending.succeeded() ? 0 : 1;
        }
        if (refused > 0) {
            throw new CommandException(refused + " of " + files.size() + " files were not imported.");
        }
    }

    private static Path readableFile(String text) {
        Path file = Parsers.path(text);
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException(Quoting.quote(text)
                    + (Files.isDirectory(file)
                            ? " is a folder. Name the files in it"
                            : " is not a file that can be read"));
        }
        return file;
    }

    private static Job.Ending importFile(Session session, Path file) {
        long id;
        try (InputStream content = Files.newInputStream(file)) {
            id = session.upload(Job.Kind.IMPORT, MapValue.builder(), content, Files.size(file));
        } catch (IOException e) {
            return new Job.Ending(false, "It cannot be read: " + FileTrees.describe(e));
        } catch (AdminClient.RefusedException e) {
            return new Job.Ending(false, String.valueOf(e.getMessage()));
        }
        return session.follow(id, "Importing " + Quoting.oneLine(String.valueOf(file.getFileName()), 60), "records");
    }
}
