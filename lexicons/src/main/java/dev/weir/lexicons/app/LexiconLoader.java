package dev.weir.lexicons.app;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Loads an app's lexicons. Real folders are untidy, so whatever is odd in one file is a warning and spoils no other. */
public final class LexiconLoader {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private LexiconLoader() {}

    public static LexiconSet load(AppFiles app, Consumer<Problem> warnings) {
        Map<String, Lexicon> own = parseAll(app.files(), warnings);
        Map<String, Lexicon> core = parseAll(Bundled.coreLexicons(), warnings);
        LexiconSet lexicons = new LexiconSet(
                Stream.concat(own.values().stream(), core.values().stream()).toList());
        own.forEach((file, lexicon) -> lexicon.references().stream()
                .filter(reference -> !lexicons.defines(reference))
                .forEach(reference -> warnings.accept(new Problem(
                        file,
                        0,
                        "no lexicon defines " + Quoting.quote(reference.toString())
                                + ", so any value is accepted for it"))));
        return lexicons;
    }

    static Map<String, Lexicon> parseAll(Map<String, String> files, Consumer<Problem> warnings) {
        Map<String, Lexicon> byFile = new LinkedHashMap<>();
        Map<Nsid, String> definedIn = new HashMap<>();
        files.forEach((file, text) -> {
            if (file.equals(AppFiles.APP_FILE)) {
                return;
            }
            try {
                Lexicon lexicon = Lexicon.parse(JSON.readTree(text));
                String earlier = definedIn.putIfAbsent(lexicon.id(), file);
                if (earlier == null) {
                    byFile.put(file, lexicon);
                    lexicon.flaws().forEach(flaw -> warnings.accept(new Problem(file, 0, flaw.toString())));
                } else {
                    warnings.accept(
                            new Problem(file, 0, "skipped, because " + earlier + " defines " + lexicon.id() + " too"));
                }
            } catch (JsonProcessingException e) {
                warnings.accept(new Problem(
                        file,
                        e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                        "skipped, because it is not JSON: " + Quoting.oneLine(e.getOriginalMessage(), 200)));
            } catch (DataException e) {
                warnings.accept(new Problem(file, 0, "skipped, because " + e.getMessage()));
            }
        });
        return byFile;
    }
}
