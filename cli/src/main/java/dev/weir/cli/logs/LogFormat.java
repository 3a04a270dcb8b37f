package dev.weir.cli.logs;

import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;

/** How the log's lines look. Like the log itself, it is one for the whole process. */
public enum LogFormat {
    TEXT,
    /** One object a line. */
    JSON;

    public static final Option<LogFormat> OPTION = Option.single(
            "--log-format",
            "text|json",
            Parsers.oneOf(LogFormat.class),
            "The form of the lines on standard error. Default: text.");

    private static volatile LogFormat current = TEXT;

    public static LogFormat current() {
        return current;
    }

    public static void apply(LogFormat format) {
        current = format;
    }
}
