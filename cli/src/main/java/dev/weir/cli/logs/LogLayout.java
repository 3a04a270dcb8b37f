package dev.weir.cli.logs;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Writes every line of the log, whoever logs it, so that none escapes the format or {@link Secrets}. */
public final class LogLayout extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    @Override
    public String doLayout(ILoggingEvent event) {
        String time = TIME.format(event.getInstant());
        String message = Secrets.hide(String.valueOf(event.getFormattedMessage()));
        String trace = event.getThrowableProxy() == null
                ? null
                : Secrets.hide(ThrowableProxyUtil.asString(event.getThrowableProxy()));
        if (LogFormat.current() == LogFormat.TEXT) {
            return "%s %-5s %s%n%s".formatted(time, event.getLevel(), message, requireNonNullElse(trace, ""));
        }
        MapValue.Builder line = MapValue.builder()
                .put("time", time)
                .put("level", event.getLevel().toString())
                .put("message", message)
                .put("logger", event.getLoggerName())
                .put("thread", event.getThreadName())
                .putText("exception", trace);
        if (event.getKeyValuePairs() != null) {
            event.getKeyValuePairs().forEach(pair -> line.put(pair.key, Secrets.hide(String.valueOf(pair.value))));
        }
        return DataJson.toText(line.build()) + "\n";
    }
}
