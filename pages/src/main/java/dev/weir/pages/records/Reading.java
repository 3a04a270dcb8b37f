package dev.weir.pages.records;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.pages.Part;
import dev.weir.pages.fields.Extractor;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.lookup.Lookups;
import dev.weir.pages.lookup.Refusal;
import dev.weir.pages.lookup.Sources;
import dev.weir.pages.render.Person;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Templates;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.write.Surroundings;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@link Visit} of one request. */
final class Reading implements Visit {
    /** Records inside each other, the outermost included. */
    private static final int MAX_DEPTH = 3;

    private static final int MAX_CARDS = 150;
    private static final int MAX_CARD_CHARACTERS = 2_000_000;

    private final Lookups lookups;
    private final Chain chain;
    private final boolean includesSensitive;
    private final Sources sources;
    private final Request request;
    private final Deque<RecordUri> drawing = new ArrayDeque<>();
    private int cards;
    private int characters;
    private int documents;

    Reading(Lookups lookups, Chain chain, boolean includesSensitive, Sources sources, Request request) {
        this.lookups = lookups;
        this.chain = chain;
        this.includesSensitive = includesSensitive;
        this.sources = sources;
        this.request = request;
    }

    Lookups lookups() {
        return lookups;
    }

    /** The labels that the viewer has not chosen to look behind. */
    List<String> warningsOn(List<String> labels) {
        return includesSensitive ? List.of() : lookups.rules().warningsAmong(labels);
    }

    Framed frame(Shown record, Size size, String choice) {
        Fields fields = Extractor.extract(record, lookups.rules());
        List<String> warnings = warningsOn(record.labels());
        if (!warnings.isEmpty()) {
            return new Framed(record, fields, null, warnings);
        }
        drawing.push(record.uri());
        try {
            return new Framed(record, fields, chain.draw(record, size, this, choice), warnings);
        } finally {
            drawing.pop();
        }
    }

    String cardOf(Framed record) {
        return Templates.fill("records/card", links(), record);
    }

    String cardOf(Person account) {
        return Templates.fill("records/person", links(), account);
    }

    @Override
    public Optional<String> card(AtUri uri) {
        if (drawing.size() >= MAX_DEPTH
                || ++cards > MAX_CARDS
                || characters > MAX_CARD_CHARACTERS
                || timeLeft().isZero()) {
            return Optional.empty();
        }
        Optional<String> card = uri.collection() == null
                ? account(uri.authority()).map(this::cardOf)
                : Refusal.attempt(() -> lookups.record(uri))
                        .filter(record -> !drawing.contains(record.uri()))
                        .map(record -> cardOf(frame(record, Size.CARD, "")));
        characters += card.map(String::length).orElse(0);
        return card;
    }

    @Override
    public @Nullable Did viewer() {
        return lookups.viewer();
    }

    @Override
    public LiveApps.Snapshot apps() {
        return lookups.rules().apps();
    }

    @Override
    public Links links() {
        return lookups.links();
    }

    @Override
    public Duration timeLeft() {
        return lookups.timeLeft();
    }

    @Override
    public List<Did> trusted(Nsid collection) {
        return Stream.concat(lookups.rules().trusted(collection).stream(), sources.trusted().stream())
                .distinct()
                .toList();
    }

    @Override
    public Optional<String> serviceToken(String audience, Nsid method) {
        return viewer() == null
                ? Optional.empty()
                : sources.tokens().find(request, audience, method, timeLeft().dividedBy(4));
    }

    @Override
    public List<Nsid> definitionCollections() {
        return lookups.rules().definitionCollections();
    }

    @Override
    public Optional<Shown> record(AtUri uri) {
        return Refusal.attempt(() -> lookups.record(uri))
                .filter(record -> warningsOn(record.labels()).isEmpty());
    }

    @Override
    public Optional<Person> account(AtIdentifier account) {
        return Refusal.attempt(
                () -> lookups.people().find(lookups.people().identify(account)).person());
    }

    @Override
    public List<String> styles() {
        return chain.styles();
    }

    @Override
    public Optional<String> media(Did owner, @Nullable Value value) {
        return lookups.media().of(owner, value);
    }

    @Override
    public Optional<Document> body(Shown record) {
        Fields fields = Extractor.extract(record, lookups.rules());
        return fields.values(Part.MARKDOWN).isEmpty()
                ? lookups.rules()
                        .readerFor(record)
                        .bodyOf(record.value(), lookups.pagesOf(record).orElse(null))
                        .or(() -> Optional.of(fields.body()).filter(body -> !body.isEmpty()))
                : Optional.of(fields.body());
    }

    @Override
    public Surroundings surroundings(Did owner) {
        String prefix = documents++ == 0 ? "text-" : "text" + documents + '-';
        return new Surroundings() {
            @Override
            public Optional<String> blob(BlobRef blob) {
                return lookups.media().of(owner, blob);
            }

            @Override
            public Optional<String> image(URI url) {
                return media(owner, new Value.Text(url.toString()));
            }

            @Override
            public String page(AtUri uri) {
                return links().page(uri);
            }

            @Override
            public Optional<String> card(AtUri uri) {
                return Reading.this.card(uri);
            }

            @Override
            public String idPrefix() {
                return prefix;
            }
        };
    }
}
