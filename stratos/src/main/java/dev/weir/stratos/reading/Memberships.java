package dev.weir.stratos.reading;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What the configured services say of their members. No method waits for the network. */
public interface Memberships {
    /** The services that the operator has configured. */
    Set<Did> services();

    /**
     * An account's current boundaries, by the service that grants them. The stage ends within about a second, and
     * never fails: a service that has not answered grants nothing.
     */
    CompletableFuture<Map<Did, Set<String>>> boundariesOf(Did account);

    /** Whether an enrolment record's attestation is by a configured service, as far as its keys are known now. */
    boolean isAttested(RecordUri uri, MapValue enrollment);
}
