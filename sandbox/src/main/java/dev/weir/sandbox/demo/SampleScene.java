package dev.weir.sandbox.demo;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.samples.AnSigner;
import dev.weir.sandbox.samples.NoSampleException;
import dev.weir.sandbox.samples.Sample;
import dev.weir.sandbox.samples.SampleRecords;
import dev.weir.sandbox.samples.Surroundings;
import dev.weir.sandbox.words.Dice;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The users of an app that the demo knows nothing about. Their records are made up from its lexicons. */
final class SampleScene implements Scene {
    private static final Logger LOG = LoggerFactory.getLogger(SampleScene.class);
    private static final int RECORDS_EACH = 100;
    private static final int REACTIONS_PER_RECORD = 3;

    private final Dice dice;
    private final Timeline timeline;
    private final List<Nsid> linkable;
    private final List<Nsid> signed;
    private final SampleRecords samples;
    /** What is pointed at comes before what points at it. */
    private final Set<Nsid> collections = new LinkedHashSet<>();

    /** Takes those of the app's collections that are not {@code taken}, and that a record can be made up for. */
    SampleScene(Dice dice, Timeline timeline, DemoApp app, Set<Nsid> taken) {
        this.dice = dice;
        this.timeline = timeline;
        linkable = app.collections();
        signed = app.signed();
        samples = new SampleRecords(app.lexicons(), dice);
        linkable.stream()
                .filter(collection -> !taken.contains(collection) && canMake(collection))
                .sorted(Comparator.comparing(samples::isReaction))
                .forEach(collections::add);
    }

    private boolean canMake(Nsid collection) {
        try {
            samples.make(collection, Instant.EPOCH);
            return true;
        } catch (NoSampleException e) {
            LOG.warn("{}. The demo writes none", e.getMessage());
            return false;
        }
    }

    @Override
    public Set<Nsid> collections() {
        return Collections.unmodifiableSet(collections);
    }

    @Override
    public int recordsEach() {
        return RECORDS_EACH + collections.size();
    }

    @Override
    public boolean isLasting(RepoPath path) {
        return samples.isSingle(path.collection());
    }

    /** Those that have no record yet. */
    List<Nsid> unwritten() {
        return collections.stream()
                .filter(collection -> timeline.of(collection).isEmpty())
                .toList();
    }

    @Override
    public List<Write> act(Turn turn) {
        Nsid collection = unwritten().stream().findFirst().orElseGet(this::anyCollection);
        try {
            Sample sample = samples.make(collection, turn.time(), surroundings(turn));
            if (signed.contains(collection)) {
                sample = new AnSigner(turn.actor().did().value()).sign(sample, turn.time());
            }
            return List.of(
                    Tid.isValid(sample.path().rkey().value()) && !isLasting(sample.path())
                            ? turn.create(collection, sample.record())
                            : sample.write());
        } catch (NoSampleException e) { // it could before, so its lexicon is close to what a sample may hold
            LOG.debug("Skipping a turn", e);
            return List.of();
        }
    }

    private Nsid anyCollection() {
        return dice.pick(collections.stream()
                .flatMap(collection ->
                        Collections.nCopies(samples.isReaction(collection) ? REACTIONS_PER_RECORD : 1, collection)
                                .stream())
                .toList());
    }

    private Surroundings surroundings(Turn turn) {
        List<Surroundings.Person> others = turn.accounts().stream()
                .filter(account -> !account.did().equals(turn.actor().did()))
                .map(account -> new Surroundings.Person(account.did(), account.handle()))
                .toList();
        return new Surroundings() {
            @Override
            public List<Person> people() {
                return others;
            }

            @Override
            public List<Nsid> collections() {
                return linkable;
            }

            @Override
            public List<Posted> records(Nsid collection) {
                return timeline.of(collection);
            }
        };
    }
}
