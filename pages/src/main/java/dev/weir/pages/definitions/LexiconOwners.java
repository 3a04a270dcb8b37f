package dev.weir.pages.definitions;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.TxtResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.published.SchemaRecords;
import dev.weir.pages.render.Visit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Finds the account that DNS names as a lexicon's publisher, and remembers that. */
public final class LexiconOwners {
    private static final int MAX_NAMES = 10_000;

    private final AsyncLoadingCache<String, Lookup<List<String>>> answers;

    public LexiconOwners(TxtResolver dns) {
        answers = Caffeine.newBuilder()
                .maximumSize(MAX_NAMES)
                .expireAfter(Expiry.<String, Lookup<List<String>>>creating(
                        (name, answer) -> Duration.ofSeconds(answer instanceof Lookup.Failed ? 30 : 300)))
                .buildAsync((name, executor) -> dns.resolve(name));
    }

    /** Empty unless exactly one is named, and DNS says so in time. */
    public Optional<Did> of(Nsid lexicon, Visit visit) {
        return Waits.await(answers.get(SchemaRecords.dnsName(lexicon)), visit)
                .map(SchemaRecords::publishersIn)
                .filter(named -> named.size() == 1 && Did.isValid(named.get(0)))
                .map(named -> new Did(named.get(0)));
    }
}
