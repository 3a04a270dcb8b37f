package dev.weir.cli.authoring;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.TxtResolver;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.published.LexiconResolver;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.published.ResolutionException;
import dev.weir.lexicons.schema.Lexicon;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The network, for the length of one command. */
final class Lookups implements AutoCloseable {
    final Repositories repositories;
    final LexiconResolver resolver;

    private final GuardedHttpClient http;
    private final StopSignal stop;

    Lookups(NetworkSettings network, StopSignal stop) {
        this.stop = stop;
        http = network.newClient();
        repositories = network.identities(http, new SimpleMeterRegistry()).repositories();
        // Without this, the policy's silence would read as a domain that has no record.
        TxtResolver dns = network.outbound() == OutboundPolicy.LOOPBACK && network.dns() == null
                ? name -> CompletableFuture.completedFuture(
                        new Lookup.Failed<>("with --outbound loopback, --dns must name a name server"))
                : network.nameServer(http);
        resolver = new LexiconResolver(dns, repositories, stop);
    }

    /** Resolves every one of them, or throws with all the failures. */
    List<PublishedLexicon> resolveAll(Collection<Nsid> ids) {
        List<PublishedLexicon> resolved = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (Nsid id : ids) {
            checkNotStopped();
            try {
                resolved.add(resolver.resolve(id));
            } catch (ResolutionException e) {
                failures.add(e.getMessage());
            }
        }
        if (!failures.isEmpty()) {
            throw new CommandException(String.join("\n", failures) + "\nNothing was written.");
        }
        return resolved;
    }

    /** All that these refer to, and that is not at hand. */
    List<PublishedLexicon> resolveReferences(Collection<Lexicon> roots, Map<Nsid, Lexicon> atHand, Report report) {
        List<PublishedLexicon> fetched = resolver.resolveReferences(roots, atHand, report::warn);
        checkNotStopped();
        return fetched;
    }

    void checkNotStopped() {
        if (stop.isRaised()) {
            throw new CommandException("Stopped before the end.");
        }
    }

    @Override
    public void close() {
        http.close();
    }
}
