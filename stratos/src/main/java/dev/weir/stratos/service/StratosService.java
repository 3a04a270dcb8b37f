package dev.weir.stratos.service;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** One configured service. What it knows of the service comes from the last {@link #resolve}. */
public final class StratosService {
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

    private final Access access;
    private final GuardedHttpClient http;
    private final ServiceResolver resolver;
    private final Tokens tokens;
    private final AtomicBoolean isDoubted = new AtomicBoolean();
    private final CompletableFuture<Boolean> firstLookup = new CompletableFuture<>();
    private volatile Lookup<ServiceDocument> document = new Lookup.Failed<>("it has not been looked up yet");

    StratosService(Access access, GuardedHttpClient http, ServiceResolver resolver, Tokens tokens) {
        this.access = access;
        this.http = http;
        this.resolver = resolver;
        this.tokens = tokens;
    }

    public Did did() {
        return access.service();
    }

    public Access access() {
        return access;
    }

    /** Fetches its DID document, and says whether that worked. A directory that does not answer changes nothing. */
    public boolean resolve() {
        Lookup<ServiceDocument> fresh = resolver.resolveService(did()).join();
        if (!(fresh instanceof Lookup.Failed<?> && document instanceof Lookup.Found<?>)) {
            document = fresh;
        }
        firstLookup.complete(true);
        return fresh instanceof Lookup.Found<?>;
    }

    /** Completes when its document has been asked for once, whatever came of that. */
    public CompletableFuture<?> firstLookup() {
        return firstLookup;
    }

    /** Says that it may have moved, or have a new key. */
    public void doubt() {
        isDoubted.set(true);
    }

    boolean takeDoubt() {
        return isDoubted.getAndSet(false);
    }

    /** Whether its DID document lists a key, under whichever id: the real service lets its operator choose that. */
    public boolean hasKey(PublicKey key) {
        return keys().contains(key);
    }

    public List<PublicKey> keys() {
        return document instanceof Lookup.Found<ServiceDocument> found
                ? List.copyOf(found.value().keys().values())
                : List.of();
    }

    /** The address of one of its methods, with parameters whose names and values take turns. */
    public URI url(Nsid method, Object... parameters) throws ServiceException {
        return Urls.xrpc(endpoint(), method.value(), parameters);
    }

    /** The source gives its entry a type of its own. The published pages give it the id that stubs carry. */
    private URI endpoint() throws ServiceException {
        Lookup<ServiceDocument> known = document;
        if (known instanceof Lookup.Found<ServiceDocument> found) {
            List<ServiceDocument.Endpoint> entries = found.value().endpoints();
            return Stream.concat(
                            entries.stream().filter(entry -> entry.type().equals("StratosService")),
                            entries.stream()
                                    .filter(entry ->
                                            List.of("stratos", "atproto_pns").contains(entry.id())))
                    .findFirst()
                    .orElseThrow(() -> {
                        doubt();
                        return new ServiceException("its DID document has no service of the type StratosService");
                    })
                    .url();
        }
        throw new ServiceException("its DID cannot be resolved: "
                + (known instanceof Lookup.Absent<ServiceDocument> absent
                        ? absent.reason()
                        : ((Lookup.Failed<ServiceDocument>) known).reason()));
    }

    /** Where to open a stream, with a credential that is good for one connection. */
    public Subscriber.Target target(Nsid method, Access.Carrier carrier, Object... parameters) throws ServiceException {
        String credential = Optional.ofNullable(access.secret())
                .or(() -> tokens.sign(did(), method))
                .orElseThrow(() -> new ServiceException("this process has no key to sign a token with"));
        return carrier.carry(url(method, parameters), credential);
    }

    /** Calls a method with a credential, and blocks. A secret may be meant for the stream alone, so a token comes next. */
    public Reply call(Nsid method, HttpCall call, GuardedHttpClient.Limits limits) throws ServiceException {
        Reply withSecret = access.secret() == null ? null : send(method, bearing(call, access.secret()), limits);
        if (withSecret != null && !withSecret.isRefusal()) {
            return withSecret;
        }
        Optional<String> token = tokens.sign(did(), method);
        if (token.isPresent()) {
            return send(method, bearing(call, token.get()), limits);
        }
        return withSecret != null ? withSecret : send(method, call, limits);
    }

    private static HttpCall bearing(HttpCall call, String credential) {
        return call.withHeader("Authorization", "Bearer " + credential);
    }

    /** Calls a method as it is, and blocks. */
    public Reply send(Nsid method, HttpCall call, GuardedHttpClient.Limits limits) throws ServiceException {
        try {
            HttpReply answer = http.send(call, limits);
            Reply reply = new Reply(method, answer.answer());
            if (answer.status() == 429) {
                Duration asked = answer.header("Retry-After")
                        .filter(seconds -> seconds.matches("\\d{1,9}"))
                        .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
                        .orElse(Duration.ZERO);
                throw new ServiceException(reply.toString(), Collections.min(List.of(asked, LONGEST_PAUSE)));
            }
            return reply;
        } catch (IOException e) {
            doubt();
            throw new ServiceException(method.value().replaceFirst(".*\\.", "") + " failed: " + Supervisor.describe(e));
        }
    }

    @Override
    public String toString() {
        return did().value();
    }
}
