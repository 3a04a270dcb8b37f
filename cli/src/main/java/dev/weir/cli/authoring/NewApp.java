package dev.weir.cli.authoring;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.CommandException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.LexiconFile;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.published.AppLexicons;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.scaffold.Scaffold;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.SchemaId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** An app that {@code weir init} is making. Nothing is written before it compiles, and no file is ever replaced. */
final class NewApp {
    private final Path folder;
    private final Report report;
    private final AppLexicons existing;
    private final Map<Nsid, Lexicon> builtIn = LexiconFiles.builtIn();

    /** The lexicons that were asked for. Those that they only refer to get no table. */
    private final Set<Nsid> roots = new TreeSet<>();

    private final Map<Nsid, LexiconFile> copies = new TreeMap<>();
    private final Map<Nsid, PublishedLexicon> fetched = new TreeMap<>();

    NewApp(Path folder, Report report) {
        this.folder = folder;
        this.report = report;
        for (String name : List.of(AppFiles.APP_FILE, "app.yml")) {
            if (Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new CommandException(folder.resolve(name) + " exists, and is left as it is. Name another folder,"
                        + " or add to this app with weir lexicons add.");
            }
        }
        for (Path path : List.of(folder, LexiconFiles.folderOf(folder))) {
            if (Files.exists(path) && !Files.isDirectory(path)) {
                throw new CommandException(path + " is a file, and a folder is needed there.");
            }
        }
        existing = new AppLexicons(folder, problem -> {});
    }

    void gatherFiles(List<Path> sources) {
        Map<Nsid, LexiconFile> found = LexiconFiles.search(sources, report::warn);
        roots.addAll(found.keySet());
        found.values().forEach(this::offer);
        Deque<LexiconFile> waiting = found.values().stream()
                .filter(file -> sources.contains(file.path()))
                .collect(Collectors.toCollection(ArrayDeque::new));
        Set<Nsid> known = new HashSet<>(available().keySet());
        while (!waiting.isEmpty()) {
            LexiconFile file = waiting.pop();
            for (SchemaId reference : file.lexicon().references()) {
                if (!known.contains(reference.lexicon())) {
                    LexiconFiles.near(file, reference.lexicon()).ifPresent(neighbour -> {
                        known.add(reference.lexicon());
                        offer(neighbour);
                        waiting.add(neighbour);
                    });
                }
            }
        }
    }

    private void offer(LexiconFile file) {
        Lexicon lexicon = file.lexicon();
        Lexicon core = builtIn.get(lexicon.id());
        if (existing.files().containsKey(lexicon.id())) {
            keepExisting(lexicon);
        } else if (core == null || !core.structure().equals(lexicon.structure())) {
            copies.put(lexicon.id(), file);
        }
    }

    private void keepExisting(Lexicon offered) {
        LexiconFile own = requireNonNull(existing.files().get(offered.id()));
        if (!own.lexicon().structure().equals(offered.structure())) {
            report.warn(own.path() + " is kept, though it is another version of " + offered.id());
        }
    }

    void gatherPublished(Set<Nsid> ids, Lookups lookups) {
        roots.addAll(ids);
        lookups.resolveAll(ids.stream()
                        .filter(id -> !builtIn.containsKey(id) && !copies.containsKey(id))
                        .toList())
                .forEach(this::offer);
        Map<Nsid, Lexicon> atHand = available();
        lookups.resolveReferences(
                        roots.stream().map(atHand::get).filter(Objects::nonNull).toList(), atHand, report)
                .forEach(this::offer);
    }

    private void offer(PublishedLexicon published) {
        Nsid id = published.id();
        if (existing.files().containsKey(id) && !existing.holds(id, published.pin())) {
            keepExisting(published.lexicon());
        } else if (existing.hasOwnWorkInTheWayOf(published)) {
            throw new CommandException(existing.pathOf(id) + " is where " + id
                    + " belongs, and holds something else. Move it away.\nNothing was written.");
        } else {
            fetched.put(id, published);
        }
    }

    private Map<Nsid, Lexicon> available() {
        Map<Nsid, Lexicon> available = existing.available();
        copies.forEach((id, file) -> available.put(id, file.lexicon()));
        fetched.forEach((id, published) -> available.put(id, published.lexicon()));
        return available;
    }

    AppPlan write(String namespace) {
        Map<Nsid, Lexicon> available = available();
        LexiconSet lexicons = new LexiconSet(List.copyOf(available.values()));
        List<Nsid> collections = collections(lexicons);
        Set<Nsid> needed = collections.stream()
                .flatMap(id -> lexicons.reachableFrom(id).stream())
                .map(Lexicon::id)
                .collect(Collectors.toCollection(TreeSet::new));
        warnOfMissing(
                needed.stream().map(available::get).filter(Objects::nonNull).toList(), lexicons);

        Map<Path, String> newFiles = new LinkedHashMap<>();
        Set<String> placed = new HashSet<>();
        copies.forEach((id, file) -> {
            if (needed.contains(id)) {
                newFiles.put(freePath(id, placed), file.text());
            }
        });
        Map<String, String> texts = new HashMap<>();
        existing.files().values().forEach(file -> texts.put(inApp(file.path()), file.text()));
        newFiles.forEach((path, text) -> texts.put(inApp(path), text));
        fetched.forEach((id, published) -> texts.put(inApp(existing.pathOf(id)), published.text()));
        AppPlan plan = Scaffold.write(new AppFiles(appName(), texts), namespace, collections, available, report::warn);

        newFiles.forEach(NewApp::create);
        fetched.values().forEach(published -> report.store(existing, published, "added"));
        if (!Files.exists(folder.resolve(Scaffold.SCHEMA_FILE), LinkOption.NOFOLLOW_LINKS)) {
            create(folder.resolve(Scaffold.SCHEMA_FILE), Bundled.appSchema());
        }
        // Last, so that a run which has failed can be repeated.
        create(folder.resolve(AppFiles.APP_FILE), plan.files().appFile());
        return plan;
    }

    private String appName() {
        String name = AppFiles.nameOf(folder);
        if (name.length() > AppFiles.MAX_NAME_LENGTH) {
            throw new CommandException("The folder's name is the app's, and may have at most "
                    + AppFiles.MAX_NAME_LENGTH + " characters.");
        }
        return name;
    }

    private List<Nsid> collections(LexiconSet lexicons) {
        List<Nsid> collections =
                lexicons.collections().stream().filter(roots::contains).toList();
        if (collections.isEmpty()) {
            throw new CommandException((roots.isEmpty()
                            ? "No lexicon was found there: a lexicon is a JSON file with \"lexicon\": 1, an id and defs."
                            : "None of these lexicons defines a record type, so there is nothing to index.")
                    + "\nNothing was written.");
        }
        if (collections.size() > Scaffold.MAX_TABLES) {
            report.warn("of " + collections.size() + " record types, only the first " + Scaffold.MAX_TABLES
                    + " get a table. Name a smaller folder to choose.");
        }
        return collections.stream().limit(Scaffold.MAX_TABLES).toList();
    }

    private void warnOfMissing(List<Lexicon> needed, LexiconSet lexicons) {
        for (Lexicon lexicon : needed) {
            String missing = lexicon.references().stream()
                    .filter(reference -> !lexicons.defines(reference))
                    .map(SchemaId::toString)
                    .collect(joining(", "));
            if (!missing.isEmpty()) {
                report.warn(lexicon.id() + " refers to what no lexicon here defines, and accepts any value for it: "
                        + missing + ". weir lexicons add can fetch what is published.");
            }
        }
    }

    /** Some file systems ignore letter case, and NSIDs do not. */
    private Path freePath(Nsid id, Set<String> placed) {
        Path usual = existing.pathOf(id);
        Path path = usual;
        for (int number = 2;
                Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                        || !placed.add(path.toString().toLowerCase(Locale.ROOT));
                number++) {
            path = usual.resolveSibling(String.valueOf(usual.getFileName()).replace(".json", "-" + number + ".json"));
        }
        return path;
    }

    private String inApp(Path file) {
        return folder.toAbsolutePath()
                .normalize()
                .relativize(file.toAbsolutePath().normalize())
                .toString();
    }

    private static void create(Path file, String text) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new CommandException("Cannot write " + file + ": " + FileTrees.describe(e) + ".");
        }
    }
}
