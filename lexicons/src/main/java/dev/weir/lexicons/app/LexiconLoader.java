package dev.weir.lexicons.app;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Loads an app's lexicons. Real folders are untidy, so whatever is odd in one file is a warning and spoils no other. */
public final class LexiconLoader {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private LexiconLoader() {}

    private record Loaded(String file, Lexicon lexicon, JsonLines lines) {}

    public static LexiconSet load(AppFiles app, Consumer<Problem> warnings) {
        return load(app, UnaryOperator.identity(), warnings);
    }

    /** The same, with every NSID and reference in the app's own files renamed. */
    public static LexiconSet load(AppFiles app, UnaryOperator<String> rename, Consumer<Problem> warnings) {
        List<Loaded> own = parseAll(app.files(), rename, warnings);
        List<Loaded> core = parseAll(Bundled.coreLexicons(), UnaryOperator.identity(), warnings);
        LexiconSet lexicons = new LexiconSet(
                Stream.concat(own.stream(), core.stream()).map(Loaded::lexicon).toList());
        own.forEach(loaded -> loaded.lexicon().references().stream()
                .filter(reference -> !lexicons.defines(reference))
                .forEach(reference -> warnings.accept(new Problem(
                        loaded.file(),
                        loaded.lines().ofReference(reference),
                        "no lexicon defines " + Quoting.quote(reference.toString())
                                + ", so any value is accepted for it"))));
        return lexicons;
    }

    /** The lexicons among these files, by their file. */
    static Map<String, Lexicon> parseAll(Map<String, String> files, Consumer<Problem> warnings) {
        Map<String, Lexicon> byFile = new LinkedHashMap<>();
        parseAll(files, UnaryOperator.identity(), warnings)
                .forEach(loaded -> byFile.put(loaded.file(), loaded.lexicon()));
        return byFile;
    }

    private static List<Loaded> parseAll(
            Map<String, String> files, UnaryOperator<String> rename, Consumer<Problem> warnings) {
        List<Loaded> all = new ArrayList<>();
        Map<Nsid, String> definedIn = new HashMap<>();
        files.forEach((file, text) -> {
            if (file.equals(AppFiles.APP_FILE) || file.equals(AppFiles.ENVIRONMENT)) {
                return;
            }
            try (JsonParser parser = JSON.createParser(text)) {
                Loaded loaded =
                        new Loaded(file, Lexicon.parse(renamed(JSON.readTree(text), rename)), new JsonLines(parser));
                Nsid id = loaded.lexicon().id();
                String earlier = definedIn.putIfAbsent(id, file);
                if (earlier == null) {
                    all.add(loaded);
                    reportFlaws(loaded, warnings);
                } else {
                    warnings.accept(new Problem(file, 0, "skipped, because " + earlier + " defines " + id + " too"));
                }
            } catch (JsonProcessingException e) {
                warnings.accept(new Problem(
                        file,
                        e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                        "skipped, because it is not JSON: " + Quoting.oneLine(e.getOriginalMessage(), 200)));
            } catch (DataException | IOException e) {
                warnings.accept(new Problem(file, 0, "skipped, because " + e.getMessage()));
            }
        });
        return all;
    }

    private static void reportFlaws(Loaded loaded, Consumer<Problem> warnings) {
        loaded.lines()
                .repeats()
                .forEach((line, key) -> warnings.accept(new Problem(
                        loaded.file(),
                        line,
                        "the key " + Quoting.quote(key) + " is repeated, and only the last counts")));
        loaded.lexicon()
                .flaws()
                .forEach(flaw -> warnings.accept(
                        new Problem(loaded.file(), loaded.lines().ofPath(flaw.path()), flaw.toString())));
    }

    private static JsonNode renamed(JsonNode node, UnaryOperator<String> rename) {
        if (node instanceof ObjectNode object) {
            object.properties().forEach(field -> field.setValue(renamed(field.getValue(), rename)));
        } else if (node instanceof ArrayNode array) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, renamed(array.get(i), rename));
            }
        }
        return node.isTextual() ? TextNode.valueOf(rename.apply(node.textValue())) : node;
    }
}
