package dev.weir.cli.authoring;

import static dev.weir.cli.authoring.Lexicons.object;
import static dev.weir.cli.authoring.Lexicons.record;
import static dev.weir.cli.authoring.Lexicons.refTo;
import static dev.weir.cli.authoring.Lexicons.tree;
import static dev.weir.cli.authoring.Lexicons.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.lexicons.app.Bundled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code weir init} and the files that people really have. */
class InitTest {
    private static final String NOTE = record("a.b.note", "'text':{'type':'string','description':'Grüße'}");

    @TempDir
    Path folder;

    private static Outcome init(Path app, Object source) {
        return Outcome.of(
                "init", app, "--lexicons", source, "--namespace", "com.example.app", "--outbound", "loopback");
    }

    @Test
    void anUntidyFolderGivesWarningsAndAnAppThatChecks() throws IOException {
        Path source = folder.resolve("my lexicons, old");
        write(source.resolve("a/b/note.json"), "\ufeff" + NOTE.replace(",", ",\r\n"));
        write(source.resolve("a copy.json"), record("a.b.note", ""));
        write(source.resolve("Like.JSON"), record("a.b.like", refTo("a.b.gone") + ",'x':{'type':'space'}"));
        write(source.resolve("unused.json"), object("a.b.unused", ""));
        write(source.resolve("package.json"), "{}");
        write(source.resolve("list.json"), "[1]");
        write(source.resolve("broken.json"), "{\n\n,");
        write(source.resolve("deep.json"), "[".repeat(100_000));
        write(source.resolve("huge.json"), " ".repeat(2_000_000));
        write(source.resolve("node_modules/x/post.json"), record("c.d.post", ""));
        write(source.resolve(".git/post.json"), record("c.d.post", ""));
        Files.write(source.resolve("latin.json"), new byte[] {'"', (byte) 0xe9, '"'});
        Files.createSymbolicLink(source.resolve("loop"), source);
        Files.createSymbolicLink(source.resolve("dangling.json"), folder.resolve("nowhere"));
        Path app = folder.resolve("My App");

        assertThat(init(app, source).succeeded())
                .contains(
                        "a copy.json: skipped, because " + source.resolve("a/b/note.json") + " defines a.b.note too",
                        "the type \"space\" is not known here",
                        "a.b.like refers to what no lexicon here defines, and accepts any value for it: a.b.gone.",
                        "package.json: skipped",
                        "broken.json:3: skipped",
                        "deep.json: skipped",
                        "huge.json: skipped, because it is larger",
                        "latin.json: skipped, because it is not UTF-8",
                        "node_modules: skipped",
                        "loop: skipped",
                        "dangling.json: skipped",
                        "2 tables",
                        "weir check '" + app + "'");
        assertThat(tree(app.resolve("lexicons")))
                .containsOnlyKeys("a/b/note.json", "a/b/like.json")
                .containsEntry("a/b/note.json", NOTE.replace(",", ",\n"));
        assertThat(Outcome.of("check", app).succeeded()).contains("com.example.app.getLatestNotes");
        assertThat(app.resolve("app.yaml")).content().startsWith("# yaml-language-server: $schema=app.schema.json\n");
        assertThat(app.resolve("app.schema.json")).hasContent(Bundled.appSchema());
    }

    @Test
    void aFileBringsWhatItRefersToAndOnlyItGetsATable() throws IOException {
        Path post = write(folder.resolve("src/a/b/post.json"), record("a.b.post", refTo("c.d.theme")));
        write(folder.resolve("src/c/d/theme.json"), record("c.d.theme", refTo("c.d.color")));
        write(folder.resolve("src/c/d/color.json"), object("c.d.color", refTo("c.d.theme")));
        assertThat(init(folder.resolve("app"), post).succeeded())
                .contains("1 table,")
                .doesNotContain("warning");
        assertThat(tree(folder.resolve("app/lexicons")))
                .containsOnlyKeys("a/b/post.json", "c/d/theme.json", "c/d/color.json");
    }

    @Test
    void nothingOfTheUsersIsReplaced() throws IOException {
        Path app = folder.resolve("app");
        write(app.resolve("lexicons/mine.json"), NOTE);
        write(app.resolve("lexicons/a/b/post.json"), "half a thought");
        write(folder.resolve("src/note.json"), record("a.b.note", ""));
        write(folder.resolve("src/post.json"), record("a.b.post", ""));
        Map<String, String> before = tree(app);

        assertThat(init(app, folder.resolve("src")).succeeded()).contains("mine.json is kept", "2 tables");
        Map<String, String> after = tree(app);
        assertThat(after).containsAllEntriesOf(before).containsKey("lexicons/a/b/post-2.json");
        assertThat(init(app, folder.resolve("src")).failed()).contains("app.yaml exists, and is left as it is");
        assertThat(tree(app)).isEqualTo(after);
    }

    @Test
    void withNothingToIndexNothingIsMade() throws IOException {
        Path app = folder.resolve("app");
        assertThat(init(app, folder).failed()).contains("No lexicon was found");
        assertThat(init(app, write(folder.resolve("x.json"), object("a.b.x", "")))
                        .failed())
                .contains("None of these lexicons defines a record type");
        Outcome typos =
                Outcome.of("init", app, "--lexicons", "no/such", "--lexicons", "a.b.json", "--namespace", "my app");
        assertThat(typos.status()).isEqualTo(2);
        assertThat(typos.err())
                .contains(
                        "\"no/such\" is neither a folder, a file nor an NSID",
                        "there is no file \"a.b.json\"",
                        "--namespace: \"my app\" is not a reversed domain");
        assertThat(app).doesNotExist();
    }
}
