package dev.weir.cli.commands;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens an address in the browser of whoever sits at this machine. */
final class Desktop {
    private static final Logger LOG = LoggerFactory.getLogger(Desktop.class);

    private Desktop() {}

    /** Does nothing where there is no screen. The address has been printed, so a failure is no error. */
    static void open(Object address) {
        opener(System.getProperty("os.name"), System.getenv()).ifPresent(program -> {
            try {
                new ProcessBuilder(program, address.toString())
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .getOutputStream()
                        .close();
            } catch (IOException e) {
                LOG.debug("Cannot open a browser with {}", program, e);
            }
        });
    }

    static Optional<String> opener(String system, Map<String, String> environment) {
        Predicate<String> isSet = name -> !environment.getOrDefault(name, "").isEmpty();
        if (isSet.test("SSH_CONNECTION") || isSet.test("CI")) {
            return Optional.empty();
        } else if (system.startsWith("Mac")) {
            return Optional.of("open");
        }
        return isSet.test("DISPLAY") || isSet.test("WAYLAND_DISPLAY") ? Optional.of("xdg-open") : Optional.empty();
    }
}
