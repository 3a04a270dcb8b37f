package dev.weir.lexicons.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LexiconLoaderTest {
    private static Lexicon parse(String text) throws IOException {
        return Lexicon.parse(new ObjectMapper().readTree(text));
    }

    @Test
    void allPublishedLexiconsLoadAndEveryRecordTypeGetsATable() {
        Map<String, String> files =
                new HashMap<>(TextFiles.readJsonTree(ReferenceData.path("data/lexicons"), "lexicons"));
        assertThat(files).hasSize(151);
        List<Problem> warnings = new ArrayList<>();
        List<Nsid> collections =
                LexiconLoader.load(new AppFiles("all", files), warnings::add).collections();
        assertThat(warnings)
                .map(Problem::toString)
                .containsExactly("lexicons/fm/plyr/privateMedia.json:5: defs.main:"
                        + " the type \"space\" is not known here, so any value is accepted");

        files.put(
                "app.yaml",
                collections.stream()
                        .map(id -> "  " + id.value().replace('.', '_') + ": " + id + "\n")
                        .collect(joining("", "tables:\n", "")));
        assertThat(AppCompiler.compile(new AppFiles("all", files)).tables())
                .hasSizeGreaterThan(25)
                .hasSameSizeAs(collections);
    }

    @Test
    void bundledLexiconsMeanWhatThePublishedOnesMean() throws IOException {
        Map<String, String> bundled = new HashMap<>(Bundled.coreLexicons());
        Bundled.apps().values().forEach(app -> bundled.putAll(app.files()));
        bundled.remove(AppFiles.APP_FILE);
        assertThat(bundled).hasSizeGreaterThanOrEqualTo(8);
        for (String text : bundled.values()) {
            Lexicon ours = parse(text);
            Lexicon published = parse(
                    ReferenceData.text("data/lexicons/" + ours.id().value().replace('.', '/') + ".json"));
            assertThat(ours.structure()).as(ours.id().value()).isEqualTo(published.structure());
        }
    }

    @Test
    void anUntidyFolderGivesWarningsAndItsGoodLexicons() {
        String good = """
                {"lexicon": 1, "id": "a.b.c", "defs": {"draft": {"type": "space"}, "main": {"type": "record", "key": "any",
                 "record": {"type": "object", "properties": {"x": {"type": "ref", "ref": "a.b.gone#x"}}}}}}""";
        List<Problem> warnings = new ArrayList<>();
        LexiconSet lexicons = LexiconLoader.load(
                new AppFiles(
                        "app",
                        Map.of(
                                "lexicons/a.json",
                                good,
                                "lexicons/b.json",
                                good,
                                "lexicons/empty.json",
                                "",
                                "lexicons/package.json",
                                "{}",
                                "lexicons/z.json",
                                "{\n,")),
                warnings::add);

        assertThat(lexicons.collections()).containsExactly(new Nsid("a.b.c"), new Nsid("com.atproto.lexicon.schema"));
        assertThat(warnings)
                .map(Problem::toString)
                .satisfiesExactly(
                        text -> assertThat(text).startsWith("lexicons/a.json:1: defs.draft: the type \"space\""),
                        text -> assertThat(text)
                                .isEqualTo("lexicons/b.json: skipped, because lexicons/a.json defines a.b.c too"),
                        text -> assertThat(text).startsWith("lexicons/empty.json: skipped"),
                        text -> assertThat(text)
                                .isEqualTo("lexicons/package.json: skipped, because it does not say \"lexicon\": 1"),
                        text -> assertThat(text).startsWith("lexicons/z.json:2: skipped, because it is not JSON"),
                        text -> assertThat(text).startsWith("lexicons/a.json:2: no lexicon defines \"a.b.gone#x\""));
    }

    @Test
    void aRepeatedKeyIsNamedWithItsLine() {
        List<Problem> warnings = new ArrayList<>();
        String text = """
                {"lexicon": 1, "id": "a.b.c", "defs": {"x": {"type": "string",
                 "type": "integer"}}}""";
        LexiconLoader.load(new AppFiles("app", Map.of("lexicons/a.json", text)), warnings::add);
        assertThat(warnings)
                .map(Problem::toString)
                .containsExactly("lexicons/a.json:2: the key \"type\" is repeated, and only the last counts");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesWithAByteOrderMarkAndCrlfReadLikeCleanOnes(String charset, @TempDir Path root) throws IOException {
        AppFiles music = Bundled.apps().get("music");
        Path folder = root.resolve("My Music-2");
        for (Map.Entry<String, String> file : music.files().entrySet()) {
            Files.createDirectories(folder.resolve(file.getKey()).getParent());
            Files.writeString(
                    folder.resolve(file.getKey()),
                    "\ufeff" + file.getValue().replace("\n", "\r\n"),
                    Charset.forName(charset));
        }
        Files.write(folder.resolve("lexicons/._track.json"), new byte[] {0, 5, -1});
        assertThat(AppFiles.read(folder.resolve("."))).isEqualTo(new AppFiles("my_music_2", music.files()));
    }
}
