package dev.weir.sandbox.stratos;

import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** What the stand-in offers and accepts, and how badly it behaves. A test may change any at any time. */
public final class Switches {
    /** The methods that a service may or may not have. */
    public enum Method {
        SUBSCRIBE_RECORDS,
        HYDRATE_RECORDS,
        GET_RECORD,
        RESOLVE_ENROLLMENTS,
        ENROLLMENT_STATUS
    }

    /** The ways in which revisions of the real service take an AppView's credential on the stream. */
    public enum Credential {
        TOKEN_AS_SYNC_TOKEN,
        TOKEN_AS_BEARER,
        SECRET_AS_SYNC_TOKEN,
        SECRET_AS_TOKEN,
        SECRET_AS_BEARER
    }

    private volatile Set<Method> offered = Set.of(Method.values());
    private volatile Set<Method> down = Set.of();
    private volatile Set<Credential> accepted = Set.of(Credential.values());
    private volatile CompletableFuture<?> gate = CompletableFuture.completedFuture(true);
    private volatile boolean blocksHydration;
    private volatile boolean listsMembers = true;
    private volatile String keyId = "atproto_pns";
    private final AtomicInteger refusalsLeft = new AtomicInteger();

    /** The others answer 501, as a method that does not exist. */
    public Switches offerOnly(Method... methods) {
        offered = Set.of(methods);
        return this;
    }

    /** These answer 503, and the others work again. If the stream is among them, its sockets close. */
    public Switches down(Method... methods) {
        down = Set.of(methods);
        return this;
    }

    public Switches acceptOnly(Credential... forms) {
        accepted = Set.of(forms);
        return this;
    }

    /** No method answers until {@link #reset}. */
    public Switches stall() {
        if (gate.isDone()) {
            gate = new CompletableFuture<>();
        }
        return this;
    }

    /** The next so many calls of the stream get a 503. */
    public Switches refuseSubscriptions(int count) {
        refusalsLeft.set(count);
        return this;
    }

    public int refusalsLeft() {
        return refusalsLeft.get();
    }

    /** As in the real source, where no caller of {@code hydrateRecords} is ever anybody. */
    public Switches blockHydration() {
        blocksHydration = true;
        return this;
    }

    /** A new connection to the enrolments is told only of those who join or leave from then on. */
    public Switches listNoMembers() {
        listsMembers = false;
        return this;
    }

    /** The fragment of its key in its DID document, and of {@code source.service} in stubs. */
    public Switches keyId(String fragment) {
        keyId = fragment;
        return this;
    }

    /** Everything is offered, up, accepted and prompt. */
    public void reset() {
        offerOnly(Method.values()).down().acceptOnly(Credential.values()).refuseSubscriptions(0);
        blocksHydration = false;
        listsMembers = true;
        gate.complete(null);
    }

    String keyId() {
        return keyId;
    }

    boolean accepts(Credential form) {
        return accepted.contains(form);
    }

    boolean blocksHydration() {
        return blocksHydration;
    }

    boolean listsMembers() {
        return listsMembers;
    }

    boolean isUp(Method method) {
        return offered.contains(method) && !down.contains(method);
    }

    Response answer(Method method, Supplier<Response> answer) {
        return Response.after(gate, () -> {
            if (!offered.contains(method)) {
                throw new HttpError(501, "MethodNotImplemented", "Method Not Implemented");
            }
            if (down.contains(method)
                    || (method == Method.SUBSCRIBE_RECORDS
                            && refusalsLeft.getAndUpdate(left -> Math.max(0, left - 1)) > 0)) {
                throw HttpError.unavailable("The stand-in is down");
            }
            return answer.get();
        });
    }
}
