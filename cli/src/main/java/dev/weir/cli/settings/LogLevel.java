package dev.weir.cli.settings;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import org.slf4j.LoggerFactory;

/** How much Weir says on standard error. */
public enum LogLevel {
    ERROR,
    WARN,
    INFO,
    /** Also each refusal, stack traces, and what the libraries warn of. */
    DEBUG;

    public static final Option<LogLevel> OPTION = Option.single(
            "--log-level",
            "error|warn|info|debug",
            Parsers.oneOf(LogLevel.class),
            "How much is logged. Default: info.");

    public void apply() {
        LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
        loggers.getLogger("dev.weir").setLevel(Level.toLevel(name()));
        if (this == DEBUG) {
            loggers.getLogger("ROOT").setLevel(Level.WARN);
        }
    }
}
