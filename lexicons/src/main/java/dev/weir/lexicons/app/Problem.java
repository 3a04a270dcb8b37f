package dev.weir.lexicons.app;

/**
 * Something wrong with an app, or odd about it.
 *
 * @param line counted from 1; 0 for the file as a whole
 */
public record Problem(String file, int line, String message) {
    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + ": " + message;
    }
}
