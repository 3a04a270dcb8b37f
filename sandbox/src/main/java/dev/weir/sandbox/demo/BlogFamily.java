package dev.weir.sandbox.demo;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/** Two sets of lexicons that say the same things under different names. */
enum BlogFamily {
    STANDARD("site.standard.", "graph.recommend", "document", "site"),
    LEAFLET("pub.leaflet.", "interactions.recommend", "subject", "publication");

    private final String prefix;
    private final String recommend;
    private final String recommendField;
    private final String publicationField;

    BlogFamily(String prefix, String recommend, String recommendField, String publicationField) {
        this.prefix = prefix;
        this.recommend = recommend;
        this.recommendField = recommendField;
        this.publicationField = publicationField;
    }

    Nsid publication() {
        return new Nsid(prefix + "publication");
    }

    Nsid document() {
        return new Nsid(prefix + "document");
    }

    Nsid subscription() {
        return new Nsid(prefix + "graph.subscription");
    }

    Nsid recommend() {
        return new Nsid(prefix + recommend);
    }

    Stream<Nsid> collections() {
        return Stream.of(publication(), document(), subscription(), recommend());
    }

    /** Where a recommend names its document. */
    String recommendField() {
        return recommendField;
    }

    /** Empty for a loose document. */
    Optional<RecordUri> publicationOf(MapValue document) {
        return document.findText(publicationField).flatMap(AtUri::tryParse).flatMap(AtUri::asRecord);
    }

    MapValue recommendOf(RecordUri document, Instant time) {
        return MapValue.builder()
                .putText(recommendField, document)
                .put("createdAt", Datetimes.format(time))
                .build();
    }

    /** Leaflet's has no time. */
    MapValue subscriptionTo(RecordUri publication, Instant time) {
        return MapValue.builder()
                .putText("publication", publication)
                .putText("createdAt", this == STANDARD ? Datetimes.format(time) : null)
                .build();
    }
}
