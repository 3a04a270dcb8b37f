package dev.weir.lexicons.app;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds the lexicons in folders that may hold anything else too. Whatever cannot be used is a warning. */
public final class LexiconFiles {
    private static final int MAX_FILES = 20_000;
    private static final String SUFFIX = ".json";

    private LexiconFiles() {}

    /** The definitions that every app has without a file. */
    public static Map<Nsid, Lexicon> builtIn() {
        Map<Nsid, Lexicon> lexicons = new TreeMap<>();
        LexiconLoader.parseAll(Bundled.coreLexicons(), problem -> {})
                .values()
                .forEach(lexicon -> lexicons.put(lexicon.id(), lexicon));
        return lexicons;
    }

    /** Where an app keeps its lexicons. */
    public static Path folderOf(Path app) {
        return app.resolve(AppFiles.LEXICON_FOLDER);
    }

    /** The usual path of a lexicon's file, from the root of its folder. */
    public static Path usualPath(Nsid id) {
        return Path.of(id.value().replace('.', '/') + SUFFIX);
    }

    /** An app's own. Of two files with one id, it gives the one that the compiler takes. */
    public static Map<Nsid, LexiconFile> ofApp(Path app, Consumer<Problem> warnings) {
        Path folder = folderOf(app);
        return Files.isDirectory(folder) ? parse(texts(List.of(folder), warnings), warnings) : Map.of();
    }

    /** Those in files and folders. Of two files with one id, one that is named after it wins, and then the shallower. */
    public static Map<Nsid, LexiconFile> search(List<Path> sources, Consumer<Problem> warnings) {
        Map<String, String> texts = texts(sources, warnings);
        Set<String> wellNamed = new HashSet<>();
        texts.forEach((file, text) -> {
            if (parse(Map.of(file, text), problem -> {}).values().stream().anyMatch(LexiconFiles::isNamedAfterItsId)) {
                wellNamed.add(file);
            }
        });
        Map<String, String> ranked = new LinkedHashMap<>();
        texts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparing((String file) -> !wellNamed.contains(file))
                        .thenComparing(file -> Path.of(file).getNameCount())))
                .forEach(entry -> ranked.put(entry.getKey(), entry.getValue()));
        return parse(ranked, warnings);
    }

    private static boolean isNamedAfterItsId(LexiconFile file) {
        Nsid id = file.lexicon().id();
        return file.path().endsWith(usualPath(id).getFileName()) || file.path().endsWith(id + SUFFIX);
    }

    /** A lexicon that {@code file} refers to, if it lies beside it or at its usual path in the same tree. */
    public static Optional<LexiconFile> near(LexiconFile file, Nsid wanted) {
        Path path = file.path().toAbsolutePath().normalize();
        Path usual = usualPath(file.lexicon().id());
        List<Path> places = new ArrayList<>(List.of(
                path.resolveSibling(wanted + SUFFIX),
                path.resolveSibling(usualPath(wanted).getFileName())));
        if (path.endsWith(usual)) {
            places.add(
                    path.resolve("../".repeat(usual.getNameCount())).normalize().resolve(usualPath(wanted)));
        }
        return Optional.ofNullable(
                search(places.stream().filter(Files::isRegularFile).toList(), problem -> {})
                        .get(wanted));
    }

    private static Map<Nsid, LexiconFile> parse(Map<String, String> texts, Consumer<Problem> warnings) {
        Map<Nsid, LexiconFile> files = new TreeMap<>();
        LexiconLoader.parseAll(texts, warnings)
                .forEach((file, lexicon) -> files.put(
                        lexicon.id(), new LexiconFile(Path.of(file), requireNonNull(texts.get(file)), lexicon)));
        return files;
    }

    private static Map<String, String> texts(List<Path> sources, Consumer<Problem> warnings) {
        Map<String, String> texts = new TreeMap<>();
        for (Path source : sources) {
            try {
                Files.walkFileTree(
                        source,
                        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
                        Integer.MAX_VALUE,
                        new Collector(source, texts, warnings));
            } catch (IOException e) {
                warnings.accept(skipped(source, "it cannot be read: " + e));
            }
        }
        return texts;
    }

    private static Problem skipped(Path path, String reason) {
        return new Problem(path.toString(), 0, "skipped, because " + reason);
    }

    /** Reads the JSON files of one tree. Its root is taken whatever it is called. */
    private static final class Collector extends SimpleFileVisitor<Path> {
        private final Path root;
        private final Map<String, String> texts;
        private final Consumer<Problem> warnings;

        Collector(Path root, Map<String, String> texts, Consumer<Problem> warnings) {
            this.root = root;
            this.texts = texts;
            this.warnings = warnings;
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            if (folder.equals(root)) {
                return FileVisitResult.CONTINUE;
            }
            if (folder.endsWith("node_modules")) {
                warnings.accept(skipped(folder, "it holds installed packages"));
                return FileVisitResult.SKIP_SUBTREE;
            }
            return isHidden(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            boolean isWanted = file.equals(root)
                    || (!isHidden(file)
                            && file.toString().toLowerCase(Locale.ROOT).endsWith(SUFFIX));
            if (!isWanted) {
                return FileVisitResult.CONTINUE;
            }
            if (texts.size() >= MAX_FILES) {
                warnings.accept(new Problem(root.toString(), 0, "only " + MAX_FILES + " JSON files were read"));
                return FileVisitResult.TERMINATE;
            }
            try {
                if (attributes.isRegularFile()) {
                    texts.put(file.toString(), TextFiles.read(file, file.toString()));
                } else {
                    warnings.accept(skipped(file, "it is not a plain file"));
                }
            } catch (AppException e) {
                e.problems().forEach(problem -> warnings.accept(skipped(file, problem.message())));
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) {
            warnings.accept(skipped(file, "it cannot be read: " + failure));
            return FileVisitResult.CONTINUE;
        }

        private static boolean isHidden(Path path) {
            return String.valueOf(path.getFileName()).startsWith(".");
        }
    }
}
