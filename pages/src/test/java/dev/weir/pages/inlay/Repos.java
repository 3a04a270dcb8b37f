package dev.weir.pages.inlay;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.definitions.LexiconOwners;
import dev.weir.pages.render.Person;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.write.Surroundings;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A visit to records in memory. JSON is written with single quotes. */
public final class Repos implements Visit {
    public static final Did ANA = new Did("did:plc:ana");
    public static final Did BO = new Did("did:plc:bo");
    public static final Did CY = new Did("did:plc:cy");
    public static final String NOTE = "at://did:plc:cy/com.example.note/one";

    public final List<Did> trusted = new ArrayList<>(List.of(ANA));
    public final Map<String, List<String>> dns = new HashMap<>();
    public final LexiconOwners owners = new LexiconOwners(
            name -> CompletableFuture.completedFuture(new Lookup.Found<>(dns.getOrDefault(name, List.of()))));
    public @Nullable Did viewer;

    final Map<String, Shown> records = new LinkedHashMap<>();
    Duration timeLeft = Duration.ofMinutes(1);

    public static MapValue json(String text) {
        return DataJson.parseMap(text.replace('\'', '"'));
    }

    public Shown put(String uri, String json) {
        return put(uri, json(json), true);
    }

    public Shown put(String address, MapValue value, boolean isPublic) {
        RecordUri uri = RecordUri.parse(address);
        Person author = new Person(uri.did(), new Handle(uri.did().identifier() + ".test"), null, null, List.of());
        Shown record =
                new Shown(uri, Cid.ofBlock(DagCbor.encode(value)).toString(), value, author, List.of(), isPublic, null);
        records.put(address, record);
        return record;
    }

    @Override
    public @Nullable Did viewer() {
        return viewer;
    }

    @Override
    public LiveApps.Snapshot apps() {
        return new LiveApps.Snapshot(List.of(), List.of());
    }

    @Override
    public Links links() {
        return new Links(URI.create("https://weir.test"));
    }

    @Override
    public Duration timeLeft() {
        return timeLeft;
    }

    @Override
    public List<Did> trusted(Nsid collection) {
        return trusted;
    }

    @Override
    public List<Nsid> definitionCollections() {
        return List.of(new Nsid("com.example.view"));
    }

    @Override
    public Optional<Shown> record(AtUri uri) {
        return Optional.ofNullable(records.get(uri.toString()));
    }

    @Override
    public Optional<String> serviceToken(String audience, Nsid method) {
        return Optional.ofNullable(viewer).map(did -> did + "," + audience + "," + method);
    }

    @Override
    public Optional<Person> account(AtIdentifier account) {
        return Optional.empty();
    }

    @Override
    public Optional<String> card(AtUri uri) {
        return record(uri).map(any -> "<p>A card</p>");
    }

    @Override
    public List<String> styles() {
        return List.of();
    }

    @Override
    public Optional<String> media(Did owner, @Nullable Value value) {
        return Optional.ofNullable(BlobRef.of(value)).map(blob -> "/blob/" + owner + '/' + blob.cid());
    }

    @Override
    public Optional<Document> body(Shown record) {
        return Optional.empty();
    }

    @Override
    public Surroundings surroundings(Did owner) {
        return blob -> Optional.empty();
    }
}
