package dev.weir.cli.authoring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Small lexicons, and files of them. */
final class Lexicons {
    private Lexicons() {}

    /** A record type with these properties. Single quotes stand for double ones. */
    static String record(String id, String properties) {
        return "{'lexicon':1,'id':'%s','defs':{'main':{'type':'record','key':'tid','record':{'type':'object','properties':{%s}}}}}"
                .formatted(id, properties)
                .replace('\'', '"');
    }

    static String object(String id, String properties) {
        return "{'lexicon':1,'id':'%s','defs':{'main':{'type':'object','properties':{%s}}}}"
                .formatted(id, properties)
                .replace('\'', '"');
    }

    static String refTo(String id) {
        return "'%s':{'type':'ref','ref':'%s'}".formatted(id.replaceFirst(".*\\.", ""), id);
    }

    static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    /** The text of every file in a tree, by its path there. */
    static Map<String, String> tree(Path root) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(root.relativize(file).toString(), Files.readString(file));
            }
        }
        return files;
    }
}
