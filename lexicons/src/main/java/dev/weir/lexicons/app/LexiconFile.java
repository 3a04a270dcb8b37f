package dev.weir.lexicons.app;

import dev.weir.lexicons.schema.Lexicon;
import java.nio.file.Path;

/**
 * A lexicon, and where it was read.
 *
 * @param text without a byte order mark, and with plain line ends
 */
public record LexiconFile(Path path, String text, Lexicon lexicon) {}
