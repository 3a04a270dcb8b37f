package dev.weir.cli.harness;

import dev.weir.atproto.data.MapValue;
import dev.weir.lexicons.app.AppFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A small app in a folder, which a test changes step by step. It has lexicons for notes and for stars on them. */
public record NotesApp(Path folder) {
    public static final String NOTE = "test.notes.note";
    public static final String STAR = "test.notes.star";
    public static final String PROPERTIES = "'text':{'type':'string'},'wordCount':{'type':'integer'}";
    public static final String YAML = """
            namespace: test.notes
            tables:
              notes: test.notes.note
            views:
              note: {of: notes}
            queries:
              getNotes: {list: note}
            """;
    public static final String WITH_STARS = """
            namespace: test.notes
            tables:
              notes: test.notes.note
              stars: test.notes.star
            views:
              note:
                of: notes
                fields: {starCount: {count: star, where: {note: $this}}}
              star:
                of: stars
                fields: {note: {link: subject, to: note}}
            queries:
              getNotes: {list: note}
              getStars: {list: star}
            """;

    public static NotesApp in(Path folder) {
        return new NotesApp(folder)
                .yaml(YAML)
                .note(PROPERTIES)
                .lexicon(STAR, "'subject':{'type':'ref','ref':'com.atproto.repo.strongRef'}");
    }

    public NotesApp yaml(String text) {
        return write("app.yaml", text);
    }

    public NotesApp note(String properties) {
        return lexicon(NOTE, properties);
    }

    private NotesApp lexicon(String id, String properties) {
        return write(
                "lexicons/" + id + ".json",
                ("{'lexicon':1,'id':'%s','defs':{'main':{'type':'record','key':'tid','record':{'type':'object',"
                                + "'properties':{%s,'createdAt':{'type':'string','format':'datetime'}}}}}}")
                        .formatted(id, properties)
                        .replace('\'', '"'));
    }

    public NotesApp write(String file, String text) {
        try {
            Files.createDirectories(folder.resolve(file).getParent());
            Files.writeString(folder.resolve(file), text);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public AppFiles files() {
        return AppFiles.read(folder);
    }

    public static MapValue text(String text) {
        return MapValue.builder()
                .put("text", text)
                .put("createdAt", "2025-06-01T12:00:00.000Z")
                .build();
    }

    @Override
    public String toString() {
        return folder.toString();
    }
}
