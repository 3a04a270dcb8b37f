package dev.weir.cli.options;

import java.util.List;
import java.util.stream.Collectors;

/** A command cannot start as it was given. */
public final class SettingsException extends RuntimeException {
    public SettingsException(List<String> problems) {
        super((problems.size() == 1 ? "Cannot start:" : "Cannot start, because of " + problems.size() + " problems:")
                + problems.stream()
                        .map(problem -> "\n  - " + problem.replace("\n", "\n    "))
                        .collect(Collectors.joining()));
    }
}
