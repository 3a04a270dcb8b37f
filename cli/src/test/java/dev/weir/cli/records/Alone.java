package dev.weir.cli.records;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Person;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.present.MediaUrls;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.write.Surroundings;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A visit to a network that has no other record, for drawing without a server. */
record Alone(LiveApps.Snapshot apps) implements Visit {
    static final Person ANA =
            new Person(new Did("did:plc:" + "n".repeat(24)), new Handle("ana.test"), "Ana", null, List.of());

    static Alone with(AppFiles... apps) {
        return new Alone(new LiveApps.Snapshot(
                List.of(),
                Stream.of(apps)
                        .map(app -> new LiveApp(null, AppCompiler.compile(app)))
                        .toList()));
    }

    static Shown shown(RepoPath path, MapValue value) {
        return new Shown(new RecordUri(ANA.did(), path), "", value, ANA, List.of(), true, null);
    }

    @Override
    public Did viewer() {
        return null;
    }

    @Override
    public Links links() {
        return new Links(URI.create("http://127.0.0.1:1"));
    }

    @Override
    public Duration timeLeft() {
        return Duration.ZERO;
    }

    @Override
    public List<Did> trusted(Nsid collection) {
        return List.of();
    }

    @Override
    public List<Nsid> definitionCollections() {
        return List.of();
    }

    @Override
    public Optional<Shown> record(AtUri uri) {
        return Optional.empty();
    }

    @Override
    public Optional<Person> account(AtIdentifier account) {
        return Optional.empty();
    }

    @Override
    public Optional<String> card(AtUri uri) {
        return Optional.empty();
    }

    @Override
    public List<String> styles() {
        return List.of();
    }

    @Override
    public Optional<String> media(Did owner, Value value) {
        return new MediaUrls(links().publicUrl(), new AppRules(apps).mediaOrigins()).of(owner, value);
    }

    @Override
    public Optional<Document> body(Shown record) {
        return Optional.empty();
    }

    @Override
    public Surroundings surroundings(Did owner) {
        return blob -> Optional.of("/blob/" + owner + '/' + blob.cid());
    }
}
