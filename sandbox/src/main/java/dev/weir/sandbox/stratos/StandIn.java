package dev.weir.sandbox.stratos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.sandbox.network.Journal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A Stratos service on loopback. It keeps its members' records, and writes stubs and enrolments to their public
 * repositories. It judges no write, as the real one does not with {@code validate: false}. Boundaries are given by their
 * bare names.
 */
public final class StandIn implements AutoCloseable {
    public static final Nsid POST = new Nsid("zone.stratos.feed.post");
    public static final Nsid ENROLMENT = new Nsid("zone.stratos.actor.enrollment");

    /** The names of the boundaries that it lists. */
    public static final List<String> BOUNDARIES = List.of("plants", "engineering");

    private static final int THREADS = 4;

    private final Network network;
    private final Vault vault;
    private final Switches switches = new Switches();
    private final String secret = UUID.randomUUID().toString();
    private final Callers callers;
    private final HttpServer server;
    private final Did did;
    private final PrivateKey key;
    private volatile Function<Request, @Nullable Response> override = request -> null;
    private volatile InstantSource clock = InstantSource.system();

    /** One that keeps nothing, with a {@code did:web} of this machine. */
    public StandIn(Network network) {
        this(network, null, new Vault(Journal.NONE, List.of()));
    }

    /** One that carries on from its journal. Whoever resolves {@code did} must serve its {@link #document}. */
    public StandIn(Network network, Did did, FileJournal journal) throws IOException {
        this(network, did, new Vault(journal, journal.history()));
    }

    private StandIn(Network network, @Nullable Did fixed, Vault vault) {
        this.network = network;
        this.vault = vault;
        callers = new Callers(network, this::did, secret, switches);
        StratosRoutes routes = new StratosRoutes(this, vault, callers);
        server = new HttpServer(
                "stand-in",
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                THREADS,
                request -> Optional.ofNullable(override.apply(request)).orElseGet(() -> routes.handle(request)));
        did = fixed != null ? fixed : new Did("did:web:localhost%3A" + server.port());
        key = playKey(Curve.SECP256K1, did.value());
    }

    public Did did() {
        return did;
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + server.port());
    }

    public Switches switches() {
        return switches;
    }

    /** The shared secret that an AppView may give in place of a service token. */
    public String secret() {
        return secret;
    }

    /** Lets the function see each request first. Where it returns null, the service answers. */
    public void intercept(Function<Request, @Nullable Response> answer) {
        override = answer;
    }

    /** All writes from now on are dated then. */
    public void setTime(Instant time) {
        clock = InstantSource.fixed(time);
    }

    /** The key that attests enrolments. */
    public PrivateKey key() {
        return key;
    }

    /** The key that signs a member's private commits. */
    public PrivateKey keyOf(Did member) {
        return playKey(Curve.P256, did + " " + member);
    }

    private static PrivateKey playKey(Curve curve, String seed) {
        return new PrivateKey(curve, Bytes.wrap(Sha256.of(seed.getBytes(UTF_8))));
    }

    /** The fragment that stubs carry names the key, and not the service's entry. */
    public MapValue document() {
        return MapValue.builder()
                .putText("id", did)
                .put(
                        "verificationMethod",
                        List.of(MapValue.builder()
                                .put("id", did + "#" + switches.keyId())
                                .put("type", "Multikey")
                                .putText("controller", did)
                                .put("publicKeyMultibase", key.publicKey().multikey())
                                .build()))
                .put(
                        "service",
                        List.of(MapValue.builder()
                                .put("id", "#stratos")
                                .put("type", "StratosService")
                                .putText("serviceEndpoint", url())
                                .build()))
                .build();
    }

    /** A boundary's full name. */
    public String boundary(String name) {
        return did + "/" + name;
    }

    List<String> boundaries() {
        return qualified(BOUNDARIES);
    }

    private List<String> qualified(List<String> names) {
        return names.stream().map(this::boundary).toList();
    }

    /** Makes a member, or changes a member's boundaries, which no event tells of. It writes the public record too. */
    public RecordUri enrol(Did member, String... names) {
        admit(member, names);
        network.commit(member, List.of(Write.put(enrolmentPath(), enrolment(member, key, names))), clock.instant());
        return new RecordUri(member, enrolmentPath());
    }

    /** The same, with the public record left as it is. */
    public void admit(Did member, String... names) {
        String since = vault.enrolled(member).map(Member::since).orElse(Datetimes.format(clock.instant()));
        vault.put(new Member(member, true, qualified(List.of(names)), since));
    }

    /** Removes a member. The public record stays, as that of a member who puts it back would. */
    public void unenrol(Did member) {
        vault.put(new Member(member, false, List.of(), Datetimes.format(clock.instant())));
    }

    /** The names of each member's boundaries, in the order of joining. */
    public Map<Did, List<String>> members() {
        Map<Did, List<String>> members = new LinkedHashMap<>();
        vault.enrolled().forEach(member -> members.put(member.did(), bare(member.boundaries())));
        return members;
    }

    private List<String> bare(List<String> boundaries) {
        return boundaries.stream()
                .map(boundary -> boundary.replace(boundary(""), ""))
                .toList();
    }

    public RepoPath enrolmentPath() {
        return new RepoPath(ENROLMENT, new RecordKey(did.value().replace("%3A", ":")));
    }

    /** An enrolment record that is attested with any key. It is not written. */
    public MapValue enrolment(Did member, PrivateKey attester, String... names) {
        List<String> boundaries = qualified(List.of(names));
        return MapValue.builder()
                .putText("service", url())
                .put("boundaries", Member.domains(boundaries))
                .putText("signingKey", keyOf(member).publicKey())
                .put("attestation", attestation(member, boundaries, attester))
                .put("createdAt", Datetimes.format(clock.instant()))
                .build();
    }

    MapValue attestation(Did member, List<String> boundaries, PrivateKey attester) {
        Bytes payload = DagCbor.encode(MapValue.builder()
                .putText("did", member)
                .put("boundaries", Member.texts(boundaries.stream().sorted().toList()))
                .putText("signingKey", keyOf(member).publicKey())
                .build());
        return MapValue.builder()
                .put("sig", attester.sign(payload))
                .putText("signingKey", attester.publicKey())
                .build();
    }

    /** A post that is not yet written. With no names, it has no boundary. */
    public MapValue draft(String text, String... names) {
        MapValue boundary = MapValue.builder()
                .put(MapValue.TYPE, "zone.stratos.boundary.defs#Domains")
                .put("values", Member.domains(qualified(List.of(names))))
                .build();
        return MapValue.builder()
                .put("text", text)
                .put("boundary", names.length == 0 ? null : boundary)
                .put("createdAt", Datetimes.format(clock.instant()))
                .build();
    }

    public RecordUri post(Did author, String text, String... names) {
        return create(author, POST, draft(text, names));
    }

    public synchronized RecordUri create(Did author, Nsid collection, MapValue record, Quirk... quirks) {
        Instant now = clock.instant();
        Tid rkey = vault.last(author).map(last -> last.rev().next(now)).orElse(Tid.at(now));
        RecordUri uri = new RecordUri(author, new RepoPath(collection, new RecordKey(rkey.value())));
        put(uri, record, quirks);
        return uri;
    }

    /** Creates or edits a record. A usual create hashes the record's CBOR wrapped once more as a byte string. */
    public synchronized Cid put(RecordUri uri, MapValue record, Quirk... quirks) {
        boolean isBatched = List.of(quirks).contains(Quirk.BATCHED);
        MapValue full =
                record.toBuilder().putText(MapValue.TYPE, uri.collection()).build();
        Bytes block = DagCbor.encode(full);
        Cid cid = Cid.ofBlock(isBatched || vault.record(uri).isPresent() ? block : DagCbor.encode(block));
        Instant now = clock.instant();
        Tid rev = vault.write(uri, cid, full, now).rev();
        if (!List.of(quirks).contains(Quirk.NO_STUB)) {
            String createdAt =
                    isBatched ? rev.value() : full.findText("createdAt").orElse(Datetimes.format(now));
            network.commit(uri.did(), List.of(Write.put(uri.path(), stub(uri, cid, createdAt))), now);
        }
        return cid;
    }

    public synchronized void delete(RecordUri uri, Quirk... quirks) {
        vault.write(uri, null, null, clock.instant());
        if (!List.of(quirks).contains(Quirk.NO_STUB)
                && network.records(uri.did()).containsKey(uri.path())) {
            network.commit(uri.did(), List.of(Write.delete(uri.path())), clock.instant());
        }
    }

    /** A stub that points at any record. It is not written. */
    public MapValue stub(RecordUri subject, Cid cid, String createdAt) {
        MapValue source = MapValue.builder()
                .put("vary", "authenticated")
                .put(
                        "subject",
                        MapValue.builder()
                                .putText("uri", subject)
                                .putText("cid", cid)
                                .build())
                .put("service", did + "#" + switches.keyId())
                .build();
        return MapValue.builder()
                .put("source", source)
                .put("createdAt", createdAt)
                .build();
    }

    /** A private record as it stands, with the CID that the service reports and the names of its boundaries. */
    public record Held(RecordUri uri, Cid cid, MapValue record, List<String> boundaries) {}

    /** Oldest first. */
    public List<Held> records() {
        return vault.records().stream()
                .map(event -> new Held(
                        event.uri(),
                        requireNonNull(event.cid()),
                        requireNonNull(event.record()),
                        bare(event.boundaries())))
                .toList();
    }

    public Cid cidOf(RecordUri uri) {
        return vault.record(uri).map(Event::cid).orElseThrow(StratosRoutes::notFound);
    }

    /** A member's repository as a CAR file, in which a record lies under the CID that the service reports. */
    public Bytes export(Did member) {
        return export(member, keyOf(member));
    }

    /** The same, signed with any key. */
    public Bytes export(Did member, PrivateKey signer) {
        return car(member, signer, null);
    }

    /** The blocks that prove one record. */
    public Bytes proof(RecordUri uri) {
        if (vault.record(uri).isEmpty()) {
            throw StratosRoutes.notFound();
        }
        return car(uri.did(), keyOf(uri.did()), uri.path());
    }

    private synchronized Bytes car(Did member, PrivateKey signer, @Nullable RepoPath only) {
        Tid rev = vault.last(member)
                .orElseThrow(() -> new HttpError(400, "RepoNotFound", "Could not find repo"))
                .rev();
        Mst tree = Mst.empty();
        Map<Cid, Bytes> blocks = new LinkedHashMap<>();
        for (Held held : records()) {
            if (held.uri().did().equals(member)) {
                tree = tree.put(held.uri().path().treeKey(), held.cid());
                if (only == null || only.equals(held.uri().path())) {
                    blocks.put(held.cid(), DagCbor.encode(held.record()));
                }
            }
        }
        blocks.putAll(only == null ? tree.nodes() : tree.proof(only.treeKey()));
        Bytes commit = Commit.sign(member, rev, tree.root(), signer).encode();
        blocks.put(Cid.ofBlock(commit), commit);
        return Car.encode(Cid.ofBlock(commit), blocks);
    }

    @Override
    public void close() {
        switches.reset();
        server.close();
        callers.close();
    }
}
