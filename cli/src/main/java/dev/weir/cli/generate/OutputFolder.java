package dev.weir.cli.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Sha256;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A folder that generated files share with a user's own. A file is ours only while it is in the manifest with the hash
 * that it has now. No other is ever removed, nor replaced without {@code --force}.
 */
final class OutputFolder {
    private static final Option<Path> OUT =
            Option.single("--out", "DIR", Parsers::path, "The folder to write to. It may hold other files too.");
    private static final Option<Boolean> FORCE =
            Option.flag("--force", "Replace files that are in the way, even if they were edited or are your own.");
    static final List<Option<?>> OPTIONS = List.of(OUT, FORCE);

    private static final int MAX_LISTED = 10;

    /**
     * What a run has done, apart from writing.
     *
     * @param kept files that are no longer generated, and stay because somebody has edited them
     */
    record Cleanup(List<String> removed, List<String> kept) {
        String describe() {
            return (removed.isEmpty() ? "" : "Removed " + list(removed) + "\n")
                    + (kept.isEmpty() ? "" : "No longer generated, but edited, and so kept: " + list(kept) + "\n");
        }

        private static String list(List<String> paths) {
            return paths.stream().limit(MAX_LISTED).collect(joining(", "))
                    + (paths.size() > MAX_LISTED ? " and " + (paths.size() - MAX_LISTED) + " more." : ".");
        }
    }

    private final Path root;
    private final boolean mayReplace;

    private OutputFolder(Path root, boolean mayReplace) {
        this.root = root;
        this.mayReplace = mayReplace;
    }

    /** It may be used only once {@code given} has passed its check. */
    static OutputFolder read(Given given) {
        Optional<Path> named = given.find(OUT);
        if (!given.has(OUT)) {
            given.reject(OUT, "is required. Name the folder to write to");
        } else if (named.filter(path -> Files.exists(path) && !Files.isDirectory(path))
                .isPresent()) {
            given.reject(OUT, named.get() + " is a file. Name a folder");
        }
        return new OutputFolder(
                named.orElse(Path.of("")).toAbsolutePath().normalize(),
                given.find(FORCE).orElse(false));
    }

    Path root() {
        return root;
    }

    /** Replaces what these owners wrote before, with the text of each file by its path. If one is in the way, nothing changes. */
    Cleanup write(Map<Manifest.Owner, Map<String, String>> outputs) {
        try {
            return replace(outputs);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + root, e);
        }
    }

    private Cleanup replace(Map<Manifest.Owner, Map<String, String>> outputs) throws IOException {
        Map<String, String> before = new TreeMap<>();
        List<Manifest.Entry> entries = new ArrayList<>();
        for (Manifest.Entry entry : Manifest.read(root).outputs()) {
            if (outputs.keySet().stream().anyMatch(owner -> owner.succeeds(entry.owner()))) {
                before.putAll(entry.files());
            } else {
                entries.add(entry);
            }
        }
        List<Manifest.Entry> others = List.copyOf(entries);

        Map<String, String> changed = new TreeMap<>();
        List<String> obstacles = new ArrayList<>();
        for (Map.Entry<Manifest.Owner, Map<String, String>> output : outputs.entrySet()) {
            Map<String, String> hashes = new TreeMap<>();
            for (Map.Entry<String, String> file : new TreeMap<>(output.getValue()).entrySet()) {
                String path = file.getKey();
                String wanted = hash(file.getValue());
                String written = before.remove(path);
                Optional<String> found = hashOf(path);
                Optional<Manifest.Owner> sharer = ownerOf(path, others);
                if (!found.equals(Optional.of(wanted))) {
                    changed.put(path, file.getValue());
                    boolean isOurs = found.isEmpty() || (found.get().equals(written) && sharer.isEmpty());
                    if (isBlocked(path) || !(isOurs || mayReplace)) {
                        obstacles.add(path + obstacle(path, written != null, sharer));
                    }
                }
                // A user's own file may well equal ours, as a lexicon that the app itself has does.
                if (changed.containsKey(path) || written != null || sharer.isPresent() || mayReplace) {
                    hashes.put(path, wanted);
                }
            }
            entries.add(new Manifest.Entry(output.getKey(), hashes));
        }
        if (!obstacles.isEmpty()) {
            throw inTheWay(obstacles);
        }

        Cleanup cleanup = removeStale(before, others);
        for (Map.Entry<String, String> file : changed.entrySet()) {
            save(file.getKey(), file.getValue());
        }
        entries.sort(Comparator.comparing(entry -> entry.owner().toString()));
        save(Manifest.FILE, new Manifest(Manifest.VERSION, entries).text());
        return cleanup;
    }

    private static Optional<Manifest.Owner> ownerOf(String path, List<Manifest.Entry> entries) {
        return entries.stream()
                .filter(entry -> entry.files().containsKey(path))
                .map(Manifest.Entry::owner)
                .findFirst();
    }

    private String obstacle(String path, boolean wasOurs, Optional<Manifest.Owner> sharer) {
        if (isBlocked(path)) {
            return " cannot be written, even with --force: a folder has its name, or a file has that of its folder";
        }
        return sharer.map(owner -> " was generated for " + owner.source())
                .orElse(wasOurs ? " has been edited" : " was not generated by Weir");
    }

    private CommandException inTheWay(List<String> obstacles) {
        return new CommandException("Nothing was written, because of what is in " + root + ":"
                + obstacles.stream()
                        .limit(MAX_LISTED)
                        .map(line -> "\n  - " + line)
                        .collect(joining())
                + (obstacles.size() > MAX_LISTED ? "\n  - and " + (obstacles.size() - MAX_LISTED) + " more" : "")
                + "\nMove that away, name another --out, or add --force to replace it.");
    }

    private boolean isBlocked(String path) {
        Path file = root.resolve(path);
        return Files.isDirectory(file, NOFOLLOW_LINKS)
                || foldersOf(file)
                        .anyMatch(folder -> Files.exists(folder, NOFOLLOW_LINKS) && !Files.isDirectory(folder));
    }

    /** From the file's own up to, but without, the root. */
    private Stream<Path> foldersOf(Path file) {
        return Stream.iterate(file.getParent(), folder -> !root.equals(folder), Path::getParent);
    }

    private Cleanup removeStale(Map<String, String> stale, List<Manifest.Entry> others) throws IOException {
        List<String> removed = new ArrayList<>();
        List<String> kept = new ArrayList<>();
        for (String path : new TreeSet<>(stale.keySet())) {
            // The manifest is a file like any other, and may name anything.
            if (!path.matches("([\\w-]+/)*[\\w-]+\\.\\w+")
                    || ownerOf(path, others).isPresent()) {
                continue;
            }
            Optional<String> found = hashOf(path);
            if (found.isPresent() && found.get().equals(stale.get(path))) {
                remove(root.resolve(path));
                removed.add(path);
            } else if (found.isPresent()) {
                kept.add(path);
            }
        }
        return new Cleanup(removed, kept);
    }

    private void remove(Path file) throws IOException {
        Files.delete(file);
        for (Path folder : foldersOf(file).toList()) {
            try (Stream<Path> rest = Files.list(folder)) {
                if (Files.isSymbolicLink(folder) || rest.findAny().isPresent()) {
                    return;
                }
            }
            Files.delete(folder);
        }
    }

    /** Empty if nothing is there. What is no plain file has a hash that no text has. */
    private Optional<String> hashOf(String path) throws IOException {
        Path file = root.resolve(path);
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return Files.exists(file, NOFOLLOW_LINKS) ? Optional.of("no file") : Optional.empty();
        }
        return Optional.of(hash(new String(Files.readAllBytes(file), UTF_8)));
    }

    /** A checkout that changes line ends is no edit. */
    private static String hash(String text) {
        return Sha256.hex(text.replace("\r\n", "\n"));
    }

    /** A tool that watches the folder never sees half a file. */
    private void save(String path, String text) throws IOException {
        Path file = root.resolve(path);
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Path draft = folder.resolve(".weir-draft-" + ProcessHandle.current().pid());
        try {
            Files.write(draft, text.getBytes(UTF_8));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
