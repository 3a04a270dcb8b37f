package dev.weir.sandbox.world;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.api.AppApi;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lexicons of the apps that are being served, which stand for all that is published. */
public record KnownLexicons(Supplier<List<AppPlan>> apps) {
    /** A permission set, with the words in which it describes itself. The detail may be empty. */
    public record Bundle(Nsid id, String title, String detail, List<MapValue> permissions) {}

    /** One of an app's own files, or the set that {@code weir lexicons} makes for it. */
    public Optional<Bundle> permissionSet(Nsid id) {
        return apps.get().stream()
                .flatMap(app -> Stream.concat(
                        app.lexicons().reachableFrom(id).stream(),
                        id.value().startsWith(app.namespace() + ".")
                                ? Stream.of(new AppApi(app).permissionSet().lexicon())
                                : Stream.empty()))
                .filter(lexicon -> lexicon.id().equals(id))
                .flatMap(lexicon -> Stream.ofNullable(bundleIn(lexicon)))
                .findFirst();
    }

    private static @Nullable Bundle bundleIn(Lexicon lexicon) {
        JsonNode main = lexicon.source().at("/defs/main");
        return lexicon.definitions().get("main") instanceof Schema.PermissionSetType set
                ? new Bundle(
                        lexicon.id(),
                        main.path("title").asText(lexicon.id().value()),
                        main.path("detail").asText(""),
                        set.permissions())
                : null;
    }

    /** Those of the first app that has this record type. */
    public Optional<LexiconSet> defining(Nsid collection) {
        return apps.get().stream()
                .map(AppPlan::lexicons)
                .filter(lexicons -> lexicons.record(collection).isPresent())
                .findFirst();
    }
}
