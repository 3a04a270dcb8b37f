package dev.weir.stratos.reading;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Stub;
import dev.weir.queryapi.stubs.Reader;
import dev.weir.queryapi.stubs.Readers;
import dev.weir.queryapi.stubs.Topic;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosMetrics.Fault;
import dev.weir.stratos.store.Envelopes;
import dev.weir.stratos.store.Grant;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.Terms;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens private records for those who may read them. */
public final class Vault implements Readers {
    private static final Logger LOG = LoggerFactory.getLogger(Vault.class);

    private final List<Terms> terms;
    private final Envelopes envelopes;
    private final Memberships memberships;
    private final StratosMetrics metrics;
    private final AtomicBoolean hasWarned = new AtomicBoolean();
    private final CompletableFuture<Reader> stranger;

    public Vault(Keyring keys, Memberships memberships, StratosMetrics metrics) {
        terms = keys.keys().stream().map(Terms::new).toList();
        envelopes = new Envelopes(keys);
        this.memberships = memberships;
        this.metrics = metrics;
        stranger = CompletableFuture.completedFuture(new Viewer(Set.of()));
    }

    @Override
    public CompletableFuture<Reader> of(@Nullable Did viewer) {
        if (viewer == null) {
            return stranger;
        }
        return memberships
                .boundariesOf(viewer)
                .thenApply(boundaries -> new Viewer(memberships.services().stream()
                        .flatMap(service ->
                                Grant.ofViewer(viewer, service, boundaries.getOrDefault(service, Set.of())).stream())
                        .collect(toSet())));
    }

    private Optional<PrivateRecord> decrypt(RecordUri uri, Bytes sealed) {
        try {
            return envelopes.open(uri, sealed).or(() -> refuse(Fault.NEWER_FORMAT));
        } catch (SealException e) {
            if (!hasWarned.getAndSet(true)) {
                LOG.warn("{} stays locked, because {}. Further cases are only counted.", uri, e.getMessage());
            }
            return refuse(Fault.UNDECRYPTABLE);
        }
    }

    private <T> Optional<T> refuse(Fault fault) {
        metrics.count(fault);
        return Optional.empty();
    }

    private final class Viewer implements Reader {
        private final Set<Grant> grants;

        Viewer(Set<Grant> grants) {
            this.grants = grants;
        }

        /** Under every key, since a record keeps the terms of its own until it is sealed again. */
        @Override
        public List<Bytes> termsFor(Nsid collection, Topic topic) {
            return grants.stream()
                    .flatMap(grant -> spellingsOf(topic, grant.service())
                            .flatMap(spelt -> terms.stream().map(each -> each.of(collection, grant, spelt))))
                    .toList();
        }

        @Override
        public Optional<Content> open(RecordUri uri, Stub stub, Bytes sealed, Predicate<MapValue> isValid) {
            return decrypt(uri, sealed).flatMap(record -> {
                if (!stub.isSoundAt(uri)
                        || !record.fits(stub)
                        || Collections.disjoint(grants, Grant.ofRecord(record))) {
                    return refuse(Fault.MISINDEXED);
                }
                return isValid.test(record.value())
                        ? Optional.of(new Content(record.value(), record.cid()))
                        : refuse(Fault.INVALID);
            });
        }

        @Override
        public boolean isAttested(RecordUri uri, MapValue enrollment) {
            return memberships.isAttested(uri, enrollment);
        }
    }

    /** A boundary may be asked for without its service. */
    private static Stream<Topic> spellingsOf(Topic topic, Did service) {
        return topic instanceof Topic.Boundary boundary && !boundary.name().startsWith("did:")
                ? Stream.of(topic, new Topic.Boundary(service.value() + '/' + boundary.name()))
                : Stream.of(topic);
    }
}
