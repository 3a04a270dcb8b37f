package dev.weir.lexicons.published;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.TxtResolver;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.published.ResolutionException.Step;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.SchemaId;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Finds a lexicon by its NSID: DNS names a DID, the DID a PDS, and the PDS gives the record with a signed proof. Each
 * call blocks. It remembers what DNS has said, so it is for one command. Spec: https://atproto.com/specs/lexicon
 */
public final class LexiconResolver {
    private static final int MAX_REFERENCES = 500;

    private final TxtResolver dns;
    private final Repositories repositories;
    private final StopSignal stop;
    private final Map<String, Lookup<List<String>>> answers = new HashMap<>();

    public LexiconResolver(TxtResolver dns, Repositories repositories, StopSignal stop) {
        this.dns = dns;
        this.repositories = repositories;
        this.stop = stop;
    }

    public PublishedLexicon resolve(Nsid id) throws ResolutionException {
        Did publisher = publisherOf(id);
        RecordUri uri = SchemaRecords.uri(publisher, id);
        Bytes block = provenRecord(publisher, id)
                .orElseThrow(() -> new ResolutionException(
                        id,
                        Step.RECORD,
                        "there is no such record as " + uri + ", in the repository that " + SchemaRecords.dnsName(id)
                                + " names. Check the spelling and the letter case"));
        try {
            return PublishedLexicon.decode(publisher, id, block);
        } catch (DataException e) {
            throw new ResolutionException(id, Step.SCHEMA, uri + " cannot be used, because " + e.getMessage());
        }
    }

    /** Has the next calls ask DNS again. */
    public void forgetDnsAnswers() {
        answers.clear();
    }

    /** The one account that DNS names for it. */
    public Did publisherOf(Nsid id) throws ResolutionException {
        String name = SchemaRecords.dnsName(id);
        Lookup<List<String>> answer =
                answers.computeIfAbsent(name, unused -> dns.resolve(name).join());
        if (!(answer instanceof Lookup.Found<List<String>> found)) {
            String reason = answer instanceof Lookup.Absent<List<String>> absent
                    ? absent.reason()
                    : ((Lookup.Failed<List<String>>) answer).reason();
            throw new ResolutionException(
                    id, Step.DNS, "the TXT records of " + name + " could not be looked up: " + reason);
        }
        List<String> named = SchemaRecords.publishersIn(found.value());
        if (named.size() == 1 && Did.isValid(named.get(0))) {
            return new Did(named.get(0));
        }
        String listed = named.stream().limit(4).map(Quoting::quote).collect(joining(", "));
        String problem = switch (named.size()) {
            case 0 ->
                " has no TXT record did=DID. Check the spelling, or use the lexicon's file if it is not published";
            case 1 -> " has a TXT record that names " + listed + ", which is not a DID";
            default ->
                " has " + named.size() + " TXT records did=DID (" + listed
                        + "), and there must be exactly one. The domain's owner has to remove the others";
        };
        throw new ResolutionException(id, Step.DNS, name + problem);
    }

    /** What an account keeps under this NSID, whatever DNS says. Empty if its signed tree proves that there is nothing. */
    public Optional<Bytes> provenRecord(Did account, Nsid id) throws ResolutionException {
        RecordUri uri = SchemaRecords.uri(account, id);
        Step step = Step.DID;
        try (Spool car = new Spool(Path.of(System.getProperty("java.io.tmpdir")))) {
            HostClient pds = repositories.hostOf(account);
            step = Step.PDS;
            pds.getProof(uri, car);
            step = Step.PROOF;
            return repositories.verify(RepoSnapshot.ofPart(car), account).find(uri.path());
        } catch (FetchException | DataException e) {
            throw new ResolutionException(id, step, String.valueOf(e.getMessage()));
        }
    }

    /**
     * Resolves all that these lexicons refer to, at any depth. What cannot be had is a warning.
     *
     * @param atHand those that need not be fetched. Their own references are followed too
     */
    public List<PublishedLexicon> resolveReferences(
            Collection<Lexicon> roots, Map<Nsid, Lexicon> atHand, Consumer<String> warnings) {
        Set<Nsid> seen = roots.stream().map(Lexicon::id).collect(Collectors.toCollection(HashSet::new));
        Deque<Lexicon> waiting = new ArrayDeque<>(roots);
        List<PublishedLexicon> fetched = new ArrayList<>();
        int attempts = 0;
        while (!waiting.isEmpty()) {
            Lexicon referrer = waiting.pop();
            for (SchemaId reference : referrer.references()) {
                Nsid id = reference.lexicon();
                if (stop.isRaised() || !seen.add(id)) {
                    continue;
                }
                if (atHand.containsKey(id)) {
                    waiting.add(atHand.get(id));
                    continue;
                }
                if (++attempts > MAX_REFERENCES) {
                    warnings.accept("Only " + MAX_REFERENCES + " references are followed at a time.");
                    return fetched;
                }
                try {
                    PublishedLexicon published = resolve(id);
                    fetched.add(published);
                    waiting.add(published.lexicon());
                } catch (ResolutionException e) {
                    warnings.accept(
                            e.getMessage() + " Where " + referrer.id() + " refers to it, any value is accepted.");
                }
            }
        }
        return fetched;
    }
}
