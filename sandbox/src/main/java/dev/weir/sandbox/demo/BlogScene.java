package dev.weir.sandbox.demo;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.words.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writers on three kinds of blog, and readers who subscribe, recommend, comment and reply. */
record BlogScene(Dice dice, Timeline timeline) implements Scene {
    private static final Set<Nsid> COLLECTIONS = Stream.concat(
                    Stream.of(BlogRecords.ENTRY, BlogRecords.COMMENT),
                    Stream.of(BlogFamily.values()).flatMap(BlogFamily::collections))
            .collect(Collectors.toUnmodifiableSet());

    private static final int RECORDS_EACH = 150;

    /** What an account writes with. Everybody reads. */
    private enum Editor {
        WHITEWIND,
        STANDARD,
        /** Writes standard.site records, with its own blocks as their content. */
        LEAFLET,
        OLD_LEAFLET,
        /** A site of its own, whose documents belong to no publication. */
        LOOSE,
        NONE
    }

    /** Dealt out in the order of signing up, so an account's editor never changes. */
    private static final List<Editor> EDITORS = List.of(
            Editor.STANDARD,
            Editor.WHITEWIND,
            Editor.LEAFLET,
            Editor.NONE,
            Editor.OLD_LEAFLET,
            Editor.WHITEWIND,
            Editor.LEAFLET,
            Editor.NONE,
            Editor.STANDARD,
            Editor.WHITEWIND,
            Editor.LOOSE,
            Editor.NONE);

    @Override
    public Set<Nsid> collections() {
        return COLLECTIONS;
    }

    @Override
    public int recordsEach() {
        return RECORDS_EACH;
    }

    @Override
    public boolean isLasting(RepoPath path) {
        return Stream.of(BlogFamily.values())
                .anyMatch(family -> family.publication().equals(path.collection()));
    }

    @Override
    public List<Write> act(Turn turn) {
        BlogRecords records = new BlogRecords(dice, turn.time());
        Editor editor = EDITORS.get(turn.accounts().indexOf(turn.actor()) % EDITORS.size());
        if (editor == Editor.NONE || dice.between(1, 100) > 45) {
            return read(turn, records);
        }
        return switch (editor) {
            case WHITEWIND -> entries(turn, records);
            case LOOSE ->
                List.of(turn.create(
                        BlogFamily.STANDARD.document(),
                        records.document(BlogRecords.siteOf(turn.actor().handle()), false, null)));
            default -> post(turn, editor, records);
        };
    }

    /** An author holds back one draft at a time, and publishes it when starting the next. */
    private List<Write> entries(Turn turn, BlogRecords records) {
        MapValue entry = records.entry(turn.actor().did());
        return Stream.concat(
                        turn.own(BlogRecords.ENTRY)
                                .filter(old -> BlogRecords.isDraft(entry) && BlogRecords.isDraft(old.value()))
                                .map(draft -> Write.put(draft.uri().path(), records.published(draft.value()))),
                        Stream.of(turn.create(BlogRecords.ENTRY, entry)))
                .toList();
    }

    /** The first post comes with its publication. Now and then, an old one is edited instead. */
    private List<Write> post(Turn turn, Editor editor, BlogRecords records) {
        BlogFamily family = editor == Editor.OLD_LEAFLET ? BlogFamily.LEAFLET : BlogFamily.STANDARD;
        List<Posted> earlier = turn.own(family.document()).toList();
        if (family == BlogFamily.STANDARD && !earlier.isEmpty() && dice.oneIn(10)) {
            Posted old = dice.pickRecent(earlier);
            return List.of(Write.put(old.uri().path(), records.revised(old.value())));
        }
        List<Write> writes = new ArrayList<>();
        RecordUri publication =
                turn.own(family.publication()).findFirst().map(Posted::uri).orElse(null);
        if (publication == null) {
            writes.add(turn.create(
                    family.publication(),
                    records.publication(family, turn.actor().handle(), turn.displayName())));
            publication = turn.uriOf(writes.get(0).path());
        }
        writes.add(turn.create(
                family.document(),
                family == BlogFamily.LEAFLET
                        ? records.oldDocument(publication)
                        : records.document(
                                publication.toString(),
                                editor == Editor.LEAFLET,
                                earlier.isEmpty()
                                        ? null
                                        : earlier.get(earlier.size() - 1).uri())));
        return writes;
    }

    private List<Write> read(Turn turn, BlogRecords records) {
        BlogFamily family = dice.oneIn(5) ? BlogFamily.LEAFLET : BlogFamily.STANDARD;
        List<Posted> documents = timeline.of(family.document());
        if (documents.isEmpty()) {
            return List.of();
        }
        Posted document = dice.pickRecent(documents);
        List<Write> writes = new ArrayList<>();
        if (!document.uri().did().equals(turn.actor().did())) {
            writes.add(toggleRecommend(turn, family, document.uri()));
            family.publicationOf(document.value())
                    .flatMap(publication -> subscribe(turn, family, publication))
                    .ifPresent(writes::add);
            if (dice.oneIn(3)) {
                writes.add(turn.create(BlogRecords.COMMENT, records.comment(document.uri())));
            }
        }
        List<Posted> comments = timeline.of(BlogRecords.COMMENT);
        if (!comments.isEmpty() && dice.oneIn(5)) {
            writes.add(turn.create(BlogRecords.COMMENT, records.reply(dice.pickRecent(comments))));
        }
        return writes;
    }

    /** Leaflet's own recommends also point at standard.site documents. */
    private Write toggleRecommend(Turn turn, BlogFamily family, RecordUri document) {
        BlogFamily client = dice.oneIn(6) ? BlogFamily.LEAFLET : family;
        return Stream.of(BlogFamily.values())
                .flatMap(any -> turn.own(any.recommend()).filter(own -> own.pointsAt(any.recommendField(), document)))
                .findFirst()
                .map(own -> Write.delete(own.uri().path()))
                .orElseGet(() -> turn.create(client.recommend(), client.recommendOf(document, turn.time())));
    }

    private Optional<Write> subscribe(Turn turn, BlogFamily family, RecordUri publication) {
        return dice.oneIn(2)
                        || turn.own(family.subscription()).anyMatch(own -> own.pointsAt("publication", publication))
                ? Optional.empty()
                : Optional.of(turn.create(family.subscription(), family.subscriptionTo(publication, turn.time())));
    }
}
