package dev.weir.cli.settings;

import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.DnsOverHttps;
import dev.weir.atproto.identity.DomainHandleResolver;
import dev.weir.atproto.identity.HandleResolver;
import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.identity.ServiceHandleResolver;
import dev.weir.atproto.identity.SystemDns;
import dev.weir.atproto.identity.TxtResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.ingest.identity.Identities;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whom Weir listens to and asks.
 *
 * @param handleResolver null to resolve handles by DNS and HTTPS
 * @param dns null for the system's
 */
public record NetworkSettings(
        IngestSettings ingest,
        URI plc,
        @Nullable URI handleResolver,
        @Nullable URI dns,
        OutboundPolicy outbound,
        DownloadLimits downloads) {
    private static final URI DEFAULT_RELAY = URI.create("wss://bsky.network");
    private static final URI DEFAULT_PLC = URI.create("https://plc.directory");
    private static final Function<String, URI> HTTP_URL = Parsers.baseUrl("https", "http");

    public static final Option<URI> RELAY = Option.single(
            "--relay",
            "URL",
            NetworkSettings::relay,
            "The relay or PDS whose firehose is read. Default: " + DEFAULT_RELAY + ".");
    public static final Option<URI> PLC =
            Option.single("--plc", "URL", HTTP_URL, "The directory of did:plc. Default: " + DEFAULT_PLC + ".");
    private static final Option<URI> HANDLE_RESOLVER = Option.single(
            "--handle-resolver",
            "URL",
            HTTP_URL,
            "A service whose resolveHandle is asked for every handle. Default: DNS and HTTPS.");
    private static final Option<URI> DNS =
            Option.single("--dns", "URL", HTTP_URL, "A DNS-over-HTTPS JSON endpoint. Default: the system's DNS.");
    private static final Option<OutboundPolicy> OUTBOUND = Option.single(
            "--outbound",
            "public|loopback|any",
            Parsers.oneOf(OutboundPolicy.class),
            "Which hosts may be called when strangers name them. Default: public.");
    private static final Option<Long> CURSOR = Option.single(
            "--cursor",
            "N",
            text -> Parsers.whole(text, 0, Long.MAX_VALUE),
            "Where in the firehose to start when no cursor is stored. Default: live.");
    private static final Option<Backfill> BACKFILL = Option.single(
            "--backfill",
            "all|seen|off",
            Parsers.oneOf(Backfill.class),
            "Whose earlier records are wanted. Default: all.");

    private static final Option<Boolean> BACKFILL_EVERYONE = Option.flag(
            "--backfill-everyone",
            "If the relay cannot list by collection, fetch all its accounts even if they are more than 10,000.");
    private static final Option<Long> MAX_REPO_SIZE = Option.single(
            "--max-repo-size",
            "SIZE",
            text -> Parsers.size(text, 4L << 30),
            "The largest repository that is fetched or imported. Default: 256MiB.");

    private static final Option<Long> MAX_ACCOUNT_RECORDS = Option.single(
            "--max-account-records",
            "N",
            text -> Parsers.whole(text, 1, Long.MAX_VALUE),
            "The most records that are kept of one account. Default: " + IngestSettings.USUAL_MAX_RECORDS + ".");

    private static final Option<Did> LABELER = new Option<>(
            "--labeler",
            Option.Kind.REPEATABLE,
            "DID",
            Parsers::serviceDid,
            "A labeler whose labels are attached to answers, and whose takedowns hide. Default: none.");

    /** For a command that only looks things up. It takes a relay, so that one set of options serves for all. */
    public static final List<Option<?>> LOOKUP_OPTIONS =
            List.of(RELAY, PLC, HANDLE_RESOLVER, DNS, OUTBOUND, MAX_REPO_SIZE);

    public static final List<Option<?>> OPTIONS = List.of(
            RELAY,
            PLC,
            HANDLE_RESOLVER,
            DNS,
            OUTBOUND,
            CURSOR,
            BACKFILL,
            BACKFILL_EVERYONE,
            MAX_REPO_SIZE,
            MAX_ACCOUNT_RECORDS,
            LABELER);

    public static NetworkSettings read(Given given) {
        return read(given, List.of(RELAY, PLC));
    }

    public static NetworkSettings readForLookups(Given given) {
        return read(given, List.of(PLC));
    }

    /** For a command that takes these options, and this time has nothing to look up. */
    public static NetworkSettings readUnused(Given given) {
        return read(given, List.of());
    }

    private static NetworkSettings read(Given given, List<Option<URI>> used) {
        OutboundPolicy outbound = given.find(OUTBOUND).orElse(OutboundPolicy.PUBLIC);
        for (Option<URI> hasPublicDefault : used) {
            if (outbound == OutboundPolicy.LOOPBACK && !given.has(hasPublicDefault)) {
                given.reject(
                        hasPublicDefault, "its default is a public host, so with --outbound loopback it must be given");
            }
        }
        return new NetworkSettings(
                IngestSettings.of(
                                given.find(RELAY).orElse(DEFAULT_RELAY),
                                given.find(CURSOR).map(OptionalLong::of).orElse(OptionalLong.empty()),
                                given.find(BACKFILL).orElse(Backfill.ALL))
                        .listingEveryone(given.find(BACKFILL_EVERYONE).orElse(false))
                        .withMaxRecords(given.find(MAX_ACCOUNT_RECORDS).orElse(IngestSettings.USUAL_MAX_RECORDS))
                        .withLabelers(given.all(LABELER)),
                given.find(PLC).orElse(DEFAULT_PLC),
                given.find(HANDLE_RESOLVER).orElse(null),
                given.find(DNS).orElse(null),
                outbound,
                given.find(MAX_REPO_SIZE)
                        .map(bytes -> new DownloadLimits(bytes, DownloadLimits.DEFAULT.patience()))
                        .orElse(DownloadLimits.DEFAULT));
    }

    /** A sandbox, from its first frame. It has another port at every start, and is the same relay all the same. */
    public static NetworkSettings ofSandbox(URI url, Did labeler) {
        return new NetworkSettings(
                IngestSettings.of(url, OptionalLong.of(0), Backfill.ALL)
                        .withRelayName("sandbox")
                        .withLabelers(List.of(labeler)),
                url,
                url,
                null,
                OutboundPolicy.LOOPBACK,
                DownloadLimits.DEFAULT);
    }

    /** People paste the firehose's whole address too. */
    private static URI relay(String text) {
        return Parsers.baseUrl("wss", "ws", "https", "http")
                .apply(text.replaceFirst("/xrpc/com\\.atproto\\.sync\\.subscribeRepos/?$", ""));
    }

    public GuardedHttpClient newClient() {
        return new GuardedHttpClient(outbound, trustedHosts());
    }

    /** It trusts the host of each labeler's {@code did:web} too, which no stranger's DID or handle must be let to reach. */
    public GuardedHttpClient newClientForLabelers() {
        Stream<URI> named =
                ingest.labelers().stream().flatMap(did -> Stream.ofNullable(HttpDidResolver.locate(did, plc)));
        return new GuardedHttpClient(
                outbound, Stream.concat(trustedHosts().stream(), named).toList());
    }

    public Identities identities(GuardedHttpClient http, MeterRegistry metrics) {
        HandleResolver handles = handleResolver != null
                ? new ServiceHandleResolver(http, handleResolver)
                : new DomainHandleResolver(nameServer(http), http);
        return new Identities(new HttpDidResolver(http, plc), handles, http, downloads, metrics);
    }

    public TxtResolver nameServer(GuardedHttpClient http) {
        return dns == null ? new SystemDns(outbound) : new DnsOverHttps(http, dns);
    }

    /** The hosts that the operator has chosen, to which the outbound policy does not apply. */
    public List<URI> trustedHosts() {
        return Stream.of(ingest.relay(), plc, handleResolver, dns)
                .filter(Objects::nonNull)
                .toList();
    }
}
