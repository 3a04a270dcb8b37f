package dev.weir.admin.console;

import dev.weir.pages.shell.Links;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The console's addresses. */
public enum Place {
    OVERVIEW("/"),
    ACCOUNTS("/console/accounts"),
    REFUSALS("/console/refusals"),
    QUARANTINE("/console/quarantine"),
    WHY("/console/why"),
    REPLAY("/console/replay");

    /** Those in the header. */
    public static final List<Place> TABS = List.of(OVERVIEW, ACCOUNTS, REFUSALS, QUARANTINE, WHY);

    private final String path;

    Place(String path) {
        this.path = path;
    }

    static Optional<Place> at(String path) {
        return Stream.of(values()).filter(place -> place.path.equals(path)).findFirst();
    }

    public String path() {
        return path;
    }

    /** Names and values of parameters take turns. */
    public String with(Object... parameters) {
        StringJoiner query = new StringJoiner("&", path + '?', "");
        for (int i = 0; i < parameters.length; i += 2) {
            query.add(parameters[i] + "=" + Links.encode(parameters[i + 1].toString()));
        }
        return query.toString();
    }
}
