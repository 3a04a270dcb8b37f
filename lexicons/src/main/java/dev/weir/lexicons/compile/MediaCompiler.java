package dev.weir.lexicons.compile;

import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.media.Media;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.net.URI;
import java.util.List;

/** Compiles an app's {@code mediaOrigins}, and the {@code media} fields of one view. */
record MediaCompiler(AppDraft app, ViewDraft view) {
    static MediaOrigins origins(YamlMap file) {
        return new MediaOrigins(Errors.each(file.itemsOf("mediaOrigins"), MediaCompiler::origin).stream()
                .distinct()
                .toList());
    }

    private static String origin(Yaml written) {
        URI url = MediaOrigins.parse(written.name().strip())
                .orElseThrow(() -> written.error(Quoting.quote(written.name())
                        + " is not an origin. Write a scheme and one host, such as https://cdn.example.com"));
        if (url.getRawPath().length() > 1 || url.getRawQuery() != null || url.getRawFragment() != null) {
            throw written.error("an origin has no path, so write " + Urls.origin(url));
        }
        return Urls.origin(url);
    }

    Media compile(YamlMap definition) {
        Yaml written = definition.require("media");
        TableDraft table = view.requireTable(written, "media");
        List<RecordPath> paths = Errors.each(written.items(), table.paths::media);
        if (paths.isEmpty()) {
            throw written.error("media names no path");
        } else if (paths.size() > 1 && paths.stream().anyMatch(RecordPath::isMany)) {
            throw written.error("a path through an array gives a list of addresses, so it must stand alone");
        }
        for (Yaml path : written.items()) {
            if (app.mediaOrigins.origins().isEmpty()
                    && table.paths.key(path, path.name(), List.of()).type() == KeyType.TEXT) {
                app.warn(
                        path,
                        path.name() + " is an address, and is never given out, since the app has no mediaOrigins");
            }
        }
        return new Media(
                paths,
                definition
                        .find("where")
                        .map(where ->
                                new FilterCompiler(Variables.none(app)).ofRecord(view, where, "the where of media"))
                        .orElse(List.of()));
    }
}
