package dev.weir.cli.settings;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.queryapi.blobs.BlobLimits;
import dev.weir.queryapi.live.SubscriptionLimits;
import dev.weir.queryapi.service.Origins;
import dev.weir.stratos.service.Access;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of what goes beyond public reads.
 *
 * @param origins those whose pages may act for a signed-in viewer, besides the service's own
 * @param demo null unless the network is the demo's
 */
public record FeatureSettings(
        List<URI> origins,
        StratosSettings stratos,
        SubscriptionLimits subscriptions,
        BlobLimits blobs,
        @Nullable DemoFacts demo) {
    /**
     * What Weir is told of the demo's network.
     *
     * @param tour the record that shows the renderers, whose author pages trust
     * @param status what {@code /status} says of it
     */
    public record DemoFacts(RecordUri tour, Supplier<MapValue> status) {}

    private static final Option<URI> ALLOW_ORIGIN = new Option<>(
            "--allow-origin",
            Option.Kind.REPEATABLE,
            "URL",
            FeatureSettings::origin,
            "A site whose pages may sign viewers in, and act for them. Default: only Weir's own.");

    public static final List<Option<?>> OPTIONS = Stream.of(
                    List.<Option<?>>of(ALLOW_ORIGIN),
                    StratosSettings.OPTIONS,
                    SubscriptionSettings.OPTIONS,
                    BlobSettings.OPTIONS)
            .flatMap(List::stream)
            .toList();

    public static FeatureSettings read(Given given) {
        return new FeatureSettings(
                given.all(ALLOW_ORIGIN),
                StratosSettings.read(given),
                SubscriptionSettings.read(given),
                BlobSettings.read(given),
                null);
    }

    public FeatureSettings with(Access service) {
        return new FeatureSettings(origins, stratos.with(service), subscriptions, blobs, demo);
    }

    public FeatureSettings with(DemoFacts facts) {
        return new FeatureSettings(origins, stratos, subscriptions, blobs, facts);
    }

    public @Nullable RecordUri tour() {
        return demo == null ? null : demo.tour();
    }

    public Optional<MapValue> demoStatus() {
        return Optional.ofNullable(demo).map(facts -> facts.status().get());
    }

    private static URI origin(String text) {
        URI url = Parsers.baseUrl("https", "http").apply(text);
        if (!url.getPath().isEmpty()) {
            throw new IllegalArgumentException("an origin has no path, so write " + Origins.of(url));
        }
        return url;
    }
}
