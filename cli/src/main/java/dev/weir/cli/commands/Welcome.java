package dev.weir.cli.commands;

import dev.weir.cli.instance.Instance;
import dev.weir.cli.logs.LogFormat;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Query;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/** What a started instance prints: where things are, and something to try. */
final class Welcome {
    private final Instance instance;
    private final Map<String, Object> places = new LinkedHashMap<>();

    Welcome(Instance instance, @Nullable DataFolder folder) {
        this.instance = instance;
        Optional.ofNullable(instance.apiUrl()).ifPresent(url -> places.put("API", url));
        places.put("Console", instance.adminUrl() + "/");
        places.put("Admin", instance.adminUrl() + "/status");
        places.put("Apps", instance.apps().stream().map(AppPlan::name).collect(Collectors.joining(", ")));
        if (folder != null) {
            places.put("Data", folder.root());
        }
    }

    Welcome with(String label, Object place) {
        places.put(label, place);
        return this;
    }

    void print(PrintStream out) {
        if (LogFormat.current() == LogFormat.JSON) { // a collector reads both streams as one
            LoggingEventBuilder event = LoggerFactory.getLogger(Welcome.class).atInfo();
            for (Map.Entry<String, Object> place : places.entrySet()) {
                event = event.addKeyValue(place.getKey().toLowerCase(Locale.ROOT), place.getValue());
            }
            event.log("Weir is running");
            return;
        }
        StringBuilder text = new StringBuilder("\nWeir is running. Ctrl-C stops it.\n\n");
        places.forEach((label, place) -> text.append("  %-8s %s\n".formatted(label, place)));
        if (instance.apiUrl() != null) {
            text.append("\nOpen ").append(instance.apiUrl()).append("/ in a browser.\n");
        }
        out.println(text + "\nTry:\n\n  curl '" + example() + "'\n");
        out.flush();
    }

    /** The first list that needs no parameter, of the app that came last. */
    private String example() {
        List<AppPlan> apps = new ArrayList<>(instance.apps());
        Collections.reverse(apps);
        return apps.stream()
                .filter(plan -> instance.apiUrl() != null)
                .flatMap(plan -> plan.queries().entrySet().stream()
                        .filter(query -> query.getValue() instanceof Query.Page
                                && query.getValue().parameters().isEmpty()
                                && !query.getValue().inputs().needsViewer())
                        .map(query ->
                                instance.apiUrl() + "/xrpc/" + plan.namespace() + "." + query.getKey() + "?limit=3"))
                .findFirst()
                .orElse(instance.adminUrl() + "/records");
    }
}
