package dev.weir.cli.authoring;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.cli.options.Parsers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lexicons as people name them: by a folder, a file or NSIDs. */
record Sources(List<Path> paths, Set<Nsid> ids) {
    /** What exists on disk is a path, even with a comma in its name or a name like an NSID. */
    static Sources parse(String text) {
        if (!text.isEmpty() && Files.exists(Parsers.path(text))) {
            return new Sources(List.of(Parsers.path(text)), Set.of());
        }
        if (text.contains(",")) {
            return join(Stream.of(text.split(",", -1))
                    .filter(part -> !part.isBlank())
                    .map(part -> parse(part.strip()))
                    .toList());
        }
        try {
            if (!text.isEmpty() && !text.toLowerCase(Locale.ROOT).endsWith(".json")) {
                return new Sources(List.of(), new LinkedHashSet<>(Operands.nsids(text)));
            }
        } catch (SyntaxException e) {
            throw new IllegalArgumentException(
                    Quoting.quote(text) + " is neither a folder, a file nor an NSID such as com.example.post", e);
        }
        throw new IllegalArgumentException("there is no file " + Quoting.quote(text));
    }

    static Sources join(List<Sources> all) {
        return new Sources(
                all.stream()
                        .flatMap(sources -> sources.paths().stream())
                        .distinct()
                        .toList(),
                all.stream()
                        .flatMap(sources -> sources.ids().stream())
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }
}
