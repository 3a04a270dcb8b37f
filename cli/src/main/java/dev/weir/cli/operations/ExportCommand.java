package dev.weir.cli.operations;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.embedded.folder.FileTrees;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** {@code weir export}. */
public final class ExportCommand implements Command {
    private static final Option<Boolean> CAR =
            Option.flag("--car", "Fetch the account's repository from its PDS, verify it, and save it as a CAR file.");
    private static final Option<Path> OUT = Option.single(
            "--out",
            "FILE",
            Parsers::path,
            "Where to write. A name that ends in .car implies --car. Default: standard output.");

    @Override
    public String name() {
        return "export";
    }

    @Override
    public String summary() {
        return "Write indexed records as JSON Lines, or an account's verified repository as a CAR file.";
    }

    @Override
    public String operands() {
        return "[ACCOUNT]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(TailCommand.ACCOUNT, TailCommand.COLLECTION, CAR, OUT);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        AtIdentifier account = given.operands(Parsers::account, 0, 1).stream()
                .findFirst()
                .or(() -> given.find(TailCommand.ACCOUNT))
                .orElse(null);
        Nsid collection = given.find(TailCommand.COLLECTION).orElse(null);
        Path file = given.find(OUT)
                .filter(path -> !path.toString().equals("-"))
                .map(Path::toAbsolutePath)
                .orElse(null);
        boolean isCar = given.find(CAR)
                .orElse(String.valueOf(file).toLowerCase(Locale.ROOT).endsWith(".car"));
        if (isCar && (account == null || collection != null || file == null)) {
            given.reject(
                    CAR,
                    "a CAR file holds one whole repository, so it needs an account and --out, and no --collection");
        }
        if (file != null
                && (Files.isDirectory(file) || !Files.isDirectory(requireNonNullElse(file.getParent(), file)))) {
            given.reject(
                    OUT, file + (Files.isDirectory(file) ? " is a folder" : " is in a folder that does not exist"));
        }
        Session session = Session.open(given, terminal, stop);
        URI url = isCar
                ? session.client().url("/repo", "did", account)
                : session.client().url("/records", "collection", collection, "did", account);
        try {
            if (file == null) {
                session.stream(url, body -> {
                    if (copy(body, terminal.out()) == 0) {
                        terminal.err()
                                .println(
                                        "No record is served that matches. weir why says where an account or a record stands.");
                    }
                });
            } else {
                long bytes = save(session, url, file);
                session.print(
                        MapValue.builder()
                                .putText("file", file)
                                .put("bytes", bytes)
                                .build(),
                        String.format(Locale.ROOT, "Wrote %,d bytes to %s.", bytes, file));
            }
        } catch (IOException e) {
            throw new CommandException(
                    "The export is not whole: " + (stop.isRaised() ? "it was stopped" : FileTrees.describe(e)));
        }
    }

    /** Ends quietly when the reader has had enough, as after {@code | head}. */
    private static long copy(InputStream body, PrintStream out) throws IOException {
        long total = 0;
        byte[] buffer = new byte[64 * 1024];
        for (int count = body.read(buffer); count >= 0 && !out.checkError(); count = body.read(buffer)) {
            out.write(buffer, 0, count);
            total += count;
        }
        out.flush();
        return total;
    }

    /** The file appears whole or not at all. A device or a pipe is written to as it is. */
    private static long save(Session session, URI url, Path file) throws IOException {
        boolean isSpecial = Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
        Path draft = isSpecial
                ? file
                : file.resolveSibling(
                        file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        AtomicLong bytes = new AtomicLong();
        try {
            try (OutputStream out = Files.newOutputStream(draft)) {
                session.stream(url, body -> bytes.set(body.transferTo(out)));
            }
            if (!isSpecial) {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
            return bytes.get();
        } finally {
            if (!isSpecial) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
