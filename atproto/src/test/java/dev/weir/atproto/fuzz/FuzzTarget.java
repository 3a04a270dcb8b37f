package dev.weir.atproto.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Jazzer's way in. Its arguments are a reader's name, and the corpus folder to put a first sample in. */
public final class FuzzTarget {
    private static Readers reader;

    private FuzzTarget() {}

    public static void fuzzerInitialize(String[] arguments) throws IOException {
        reader = Readers.valueOf(arguments[0].toUpperCase(Locale.ROOT));
        Files.write(Path.of(arguments[1], "sample"), Samples.of(reader));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        reader.check(input);
    }
}
