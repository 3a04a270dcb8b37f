package dev.weir.cli.options;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Quoting;
import java.io.PrintStream;

/**
 * Where a command writes: results to {@code out}, and progress and failures to {@code err}.
 *
 * @param isInteractive whether a person is watching {@code err}, so that a line there may be redrawn
 */
public record Terminal(PrintStream out, PrintStream err, boolean isInteractive) {
    private static final int LONGEST_LINE = 4000;

    /** Prints one or the other. */
    public void print(boolean isJson, MapValue json, String text) {
        if (isJson) {
            out.println(DataJson.toText(json));
        } else {
            say(text);
        }
    }

    /** Prints text that may quote a stranger, with no control character but the ends of lines. */
    public void say(String text) {
        text.lines().forEach(line -> out.println(Quoting.oneLine(line, LONGEST_LINE)));
    }
}
