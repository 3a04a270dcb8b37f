package dev.weir.pages.lookup;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.labels.SelfLabels;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Stub;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Shown;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.blobs.BlobId;
import dev.weir.queryapi.records.Exposure;
import dev.weir.richtext.read.RichText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records that one request meets, and the one place that decides whether its viewer may see them. For one thread. */
public final class Lookups {
    /** A list stops after so many rows, however few of them it could show. */
    private static final int MAX_SCANNED = 500;

    private static final int MAX_LISTED_ON_DEMAND = 10;

    /**
     * Some of an account's records.
     *
     * @param next the key to go on before; null at the end. It is never that of an indexed record which was left out
     */
    public record Listing(List<Shown> records, @Nullable RecordKey next) {}

    private final Sources sources;
    private final Setting setting;
    private final People people;
    private final Map<RecordUri, Shown> found = new HashMap<>();
    private final Map<RecordUri, Refusal.Refused> refused = new HashMap<>();
    private final Set<RecordUri> unlisted = new HashSet<>();

    public Lookups(Sources sources, AppRules rules, Links links, @Nullable Did viewer, Budget budget) {
        this.sources = sources;
        setting = new Setting(
                viewer,
                rules,
                links,
                new Index(sources.snapshots(), rules.apps()),
                sources.onDemand(),
                budget,
                new MediaLinks(links, rules.mediaOrigins()));
        people = new People(setting);
    }

    public @Nullable Did viewer() {
        return setting.viewer();
    }

    public AppRules rules() {
        return setting.rules();
    }

    public Links links() {
        return setting.links();
    }

    public Duration timeLeft() {
        return setting.budget().timeLeft();
    }

    public People people() {
        return people;
    }

    public MediaLinks media() {
        return setting.media();
    }

    /** Throws a {@link Refusal.Refused} unless the viewer may see it. */
    public Shown record(AtUri address) {
        if (address.collection() == null || address.rkey() == null) {
            throw Refusal.NOT_FOUND.quietly();
        }
        return record(new RecordUri(
                people.identify(address.authority()), new RepoPath(address.collection(), address.rkey())));
    }

    private Shown record(RecordUri uri) {
        Refusal.Refused earlier = refused.get(uri);
        if (earlier != null) {
            throw earlier;
        } else if (setting.budget().isFull() && !found.containsKey(uri)) {
            throw Refusal.BUSY.because("This page has as many large records as one page may");
        }
        try {
            return found.computeIfAbsent(uri, unused -> rules().isIndexed(uri.collection()) ? read(uri) : fetch(uri));
        } catch (Refusal.Refused e) {
            refused.put(uri, e);
            throw e;
        }
    }

    /** Whether a record that was found is for those who have its address. */
    public boolean isUnlisted(Shown record) {
        return unlisted.contains(record.uri());
    }

    private Shown read(RecordUri uri) {
        Index.Row row = setting.index().find(uri).orElseThrow(Refusal.NOT_FOUND::quietly);
        setting.budget().hold(row.bytes());
        return judge(row);
    }

    private Shown judge(Index.Row row) {
        Exposure exposure = Exposure.of(rules().apps(), row.facts().uri().collection());
        if (!exposure.allows(row.facts(), viewer())) {
            throw Refusal.HIDDEN.quietly();
        }
        boolean isStub = row.place().table().isStub(row.facts().record());
        Facts facts = isStub ? open(row, exposure) : row.facts();
        media().applyFields(facts, exposure);
        return admit(facts, row.cid(), !isStub && exposure.allows(facts, null), row.place());
    }

    private Facts open(Index.Row stub, Exposure exposure) {
        Facts content = Optional.ofNullable(viewer())
                .flatMap(viewer -> setting.index()
                        .open(stub, viewer, sources.readers().of(viewer).join()))
                .filter(facts -> exposure.allows(facts, viewer()))
                .orElseThrow(Lookups::locked);
        media().withholdBlobs(content.uri().did(), content.record());
        return content;
    }

    private static Refusal.Refused locked() {
        return Refusal.LOCKED.because(
                "This record is private. Only those whom its author has shared it with can read it");
    }

    private Shown fetch(RecordUri uri) {
        people.find(uri.did());
        OnDemand.Proven proven = sources.onDemand().record(people.homeOf(uri.did()), uri.path(), setting.budget());
        setting.budget().hold(proven.bytes());
        boolean isDraft = isDraft(proven.value());
        if (isDraft && !uri.did().equals(viewer())) {
            throw Refusal.HIDDEN.quietly();
        }
        Shown record = admit(new Facts(uri, proven.value(), 0), proven.cid(), !isDraft, null);
        if (Stub.of(proven.value()).isPresent()) {
            throw locked();
        }
        media().vouch(uri.did(), proven.value(), links().page(uri));
        return record;
    }

    /** No app has a rule for a fetched record, so the common ways to mark a draft are obeyed. */
    private static boolean isDraft(MapValue record) {
        return Stream.of("isDraft", "draft").anyMatch(name -> new Value.Bool(true).equals(record.get(name)))
                || record.findText("visibility")
                        .filter(Set.of("author", "private", "draft")::contains)
                        .isPresent();
    }

    private Shown admit(Facts facts, String cid, boolean isPublic, Exposure.@Nullable Place place) {
        Set<String> labels = setting.index().marksOn(facts.uri(), cid);
        if (Index.hides(labels)) {
            throw Refusal.HIDDEN.quietly();
        }
        People.Account author = people.find(facts.uri().did());
        labels.addAll(SelfLabels.valuesOf(facts.record()));
        labels.addAll(author.marks());
        People.requireViewer(labels, viewer());
        if (rules().isUnlisted(facts)) {
            unlisted.add(facts.uri());
        }
        boolean isForAll = isPublic
                && !labels.contains(People.SIGNED_IN_ONLY)
                && !author.person().labels().contains(People.SIGNED_IN_ONLY);
        return new Shown(facts.uri(), cid, facts.record(), author.person(), List.copyOf(labels), isForAll, place);
    }

    /** The greatest key first. Only their author gets those that are unlisted. */
    public Listing list(Did did, Nsid collection, @Nullable RecordKey before, int limit, Predicate<Shown> wanted) {
        Predicate<Shown> isListed = wanted.and(record -> did.equals(viewer()) || !isUnlisted(record));
        if (!rules().isIndexed(collection)) {
            return listOnDemand(did, collection, before, isListed);
        }
        List<Shown> records = new ArrayList<>();
        RecordKey from = before;
        for (int scanned = 0; scanned < MAX_SCANNED; scanned += limit + 1) {
            List<Index.Row> rows = setting.index().before(did, collection, from, limit + 1);
            for (Index.Row row : rows) {
                from = row.facts().uri().rkey();
                Optional<Shown> record = Refusal.attempt(() -> judge(row)).filter(isListed);
                if (record.isEmpty()) {
                    continue;
                } else if (records.size() == limit
                        || (!records.isEmpty() && setting.budget().isFull())) {
                    return new Listing(
                            records, records.get(records.size() - 1).uri().rkey());
                }
                setting.budget().hold(row.bytes());
                records.add(record.get());
            }
            if (rows.size() <= limit) {
                return new Listing(records, null);
            }
        }
        return new Listing(
                records,
                records.isEmpty() ? null : records.get(records.size() - 1).uri().rkey());
    }

    /** The server says which there are, and each is then fetched with its proof. */
    private Listing listOnDemand(Did did, Nsid collection, @Nullable RecordKey before, Predicate<Shown> isListed) {
        List<RecordUri> uris = sources.onDemand()
                .records(people.homeOf(did), collection, before, MAX_LISTED_ON_DEMAND + 1, setting.budget());
        List<Shown> records = new ArrayList<>();
        RecordKey last = null;
        for (RecordUri uri : uris) {
            if (uris.indexOf(uri) == MAX_LISTED_ON_DEMAND || setting.budget().isFull()) {
                return new Listing(records, last);
            }
            last = uri.rkey();
            try {
                Optional.of(record(uri)).filter(isListed).ifPresent(records::add);
            } catch (Refusal.Refused e) {
                if (Set.of(Refusal.BUSY, Refusal.RATE_LIMITED, Refusal.UPSTREAM).contains(e.reason())) {
                    throw e; // a list with a gap would pass for whole
                }
            }
        }
        return new Listing(records, null);
    }

    /** Those that the account's server says it has, and no app indexes. */
    public List<Nsid> otherCollections(Did did) {
        return sources.onDemand().collections(people.homeOf(did), setting.budget()).stream()
                .filter(collection -> !rules().isIndexed(collection))
                .sorted()
                .toList();
    }

    /** The pages that a record keeps in a blob. Empty if it keeps none there, or they cannot be had in time. */
    public Optional<Bytes> pagesOf(Shown record) {
        Did owner = record.uri().did();
        return RichText.pagesBlob(record.value())
                .filter(blob -> media().of(owner, blob).isPresent())
                .flatMap(blob -> Refusal.attempt(() -> sources.onDemand()
                        .await(
                                owner,
                                sources.blobs().read(new BlobId(owner, blob.cid()), RichText.MAX_PAGES_BYTES),
                                setting.budget())))
                .flatMap(bytes -> bytes);
    }
}
