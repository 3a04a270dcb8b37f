package dev.weir.lexicons.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads text as editors save it: UTF-8 with or without a byte order mark, or UTF-16 with one. */
final class TextFiles {
    private static final int MAX_FILE_BYTES = 1024 * 1024;
    private static final int MAX_FILES = 5000;
    private static final char BYTE_ORDER_MARK = 0xfeff;

    private TextFiles() {}

    /** Every JSON file below {@code folder}, by its path from {@code label}. Hidden files are left out. */
    static Map<String, String> readJsonTree(Path folder, String label) {
        if (!Files.isDirectory(folder)) {
            return Map.of();
        }
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            for (Iterator<Path> all = paths.iterator(); all.hasNext(); ) {
                Path path = all.next();
                String name = label + "/" + folder.relativize(path);
                if (name.toLowerCase(Locale.ROOT).endsWith(".json")
                        && !name.contains("/.")
                        && Files.isRegularFile(path)) {
                    files.put(name, read(path, name));
                }
                if (files.size() > MAX_FILES) {
                    throw new AppException(new Problem(label, 0, "it holds more than " + MAX_FILES + " JSON files"));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new AppException(new Problem(label, 0, "it cannot be read: " + e));
        }
        return files;
    }

    static String read(Path file, String label) {
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                throw new AppException(new Problem(label, 0, "it is larger than the limit of 1 MiB"));
            }
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
            char first = bytes.limit() < 2 ? 0 : bytes.getChar(0);
            boolean isUtf16 = first == BYTE_ORDER_MARK || first == Character.reverseBytes(BYTE_ORDER_MARK);
            String text = (isUtf16 ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(bytes)
                    .toString();
            return text.substring(text.indexOf(BYTE_ORDER_MARK) == 0 ? 1 : 0).replaceAll("\r\n?", "\n");
        } catch (CharacterCodingException e) {
            throw new AppException(new Problem(label, 0, "it is not UTF-8. Save it with that encoding."));
        } catch (IOException e) {
            throw new AppException(new Problem(label, 0, "it cannot be read: " + e));
        }
    }
}
