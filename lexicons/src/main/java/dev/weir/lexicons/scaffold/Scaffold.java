package dev.weir.lexicons.scaffold;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Makes the {@code app.yaml} for some record types: a table and queries for each, and the links and counts they imply. */
public final class Scaffold {
    /** Far more than an app has, and few enough for the file to stay within its limit. */
    public static final int MAX_TABLES = 200;

    /** Where the file tells editors to find its JSON Schema. */
    public static final String SCHEMA_FILE = "app.schema.json";

    private Scaffold() {}

    /**
     * Returns the app, with a file that the compiler has accepted.
     *
     * @param app its name and its lexicon files
     * @param collections record types among {@code lexicons}
     * @param lexicons all that the app can refer to
     * @throws AppException if the fault is not in the file, as with a name that no app may have
     */
    public static AppPlan write(
            AppFiles app,
            String namespace,
            List<Nsid> collections,
            Map<Nsid, Lexicon> lexicons,
            Consumer<String> warnings) {
        LexiconSet set = new LexiconSet(List.copyOf(lexicons.values()));
        Set<Nsid> companions = Companions.among(collections, set, namespace);
        List<Kind> kinds = kinds(Naming.of(collections, companions, warnings), companions, lexicons, warnings);
        List<String> takenNames = lexicons.keySet().stream()
                .map(Nsid::value)
                .filter(id -> id.startsWith(namespace + "."))
                .map(id -> id.substring(namespace.length() + 1))
                .toList();
        if (!companions.isEmpty()) {
            warnings.accept(companions.stream().sorted().map(Nsid::value).collect(joining(", "))
                    + ": taken for another network's, and marked companion. Weir tracks no account for these alone");
        }
        return compile(app, AppText.of(namespace, kinds, Outline.of(kinds, takenNames)), warnings);
    }

    private static List<Kind> kinds(
            Map<Nsid, String> names, Set<Nsid> companions, Map<Nsid, Lexicon> lexicons, Consumer<String> warnings) {
        FreeNames views = new FreeNames(List.of("account"));
        FreeNames tables = new FreeNames(List.of("account"));
        List<Kind> kinds = new ArrayList<>();
        names.forEach((id, name) -> {
            Lexicon lexicon = requireNonNull(lexicons.get(id));
            Schema.RecordType type =
                    (Schema.RecordType) requireNonNull(lexicon.definitions().get("main"));
            String view = views.take(name);
            kinds.add(new Kind(
                    lexicon,
                    type,
                    tables.take(Words.snake(Words.plural(view))),
                    view,
                    companions.contains(id),
                    PointerSearch.in(
                            type,
                            lexicons,
                            path -> warnings.accept(id + ": " + Quoting.quote(path)
                                    + " gets no link, because that name cannot be part of a path"))));
        });
        return kinds;
    }

    /** The compiler has limits that the guesses know nothing of. A field or query that it refuses becomes a comment. */
    private static AppPlan compile(AppFiles app, List<String> draft, Consumer<String> warnings) {
        List<String> lines = new ArrayList<>(draft);
        Map<String, String> files = new HashMap<>(app.files());
        while (true) {
            files.put(AppFiles.APP_FILE, String.join("\n", lines) + "\n");
            try {
                return AppCompiler.compile(new AppFiles(app.name(), files));
            } catch (AppException e) {
                boolean hasChanged = false;
                for (Problem problem : e.problems()) {
                    int index = problem.line() - 1;
                    if (problem.file().equals(AppFiles.APP_FILE)
                            && index > lines.indexOf("views:")
                            && lines.get(index).matches(" +[^ #]+: +[{\\[].*")) {
                        lines.set(index, lines.get(index).replaceFirst("^ +", "$0# "));
                        warnings.accept(
                                "line " + problem.line() + " of app.yaml is a comment, because " + problem.message());
                        hasChanged = true;
                    }
                }
                if (!hasChanged) {
                    throw e;
                }
            }
        }
    }
}
