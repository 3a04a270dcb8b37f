package dev.weir.pages.render;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.lexicons.pages.Mapping;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.records.Exposure;
import dev.weir.richtext.read.BlockTypes;
import dev.weir.richtext.read.RichText;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What all apps together say about pages. Where they differ, an app that has the collection comes first. */
public record AppRules(LiveApps.Snapshot apps) {
    /** The labels that the protocol's own clients put behind a warning. */
    private static final Set<String> WARNINGS = Set.of("!warn", "porn", "sexual", "nudity", "graphic-media", "gore");

    private Stream<AppPlan> plans() {
        return apps.servable().stream().map(LiveApp::plan);
    }

    private Stream<AppPlan> plansFor(Nsid collection) {
        return plans().sorted(Comparator.comparing(plan -> !has(plan, collection)));
    }

    private static boolean has(AppPlan plan, Nsid collection) {
        return plan.tables().stream().anyMatch(table -> table.collection().equals(collection));
    }

    public boolean isIndexed(Nsid collection) {
        return plans().anyMatch(plan -> has(plan, collection));
    }

    /** Those that some app shows, in the apps' order, without the ones that only give authors their names. */
    public List<Nsid> shownCollections() {
        return plans().flatMap(plan -> plan.tables().stream()
                        .filter(table -> !table.equals(plan.profile()) && Exposure.isShown(plan, table)))
                .map(Table::collection)
                .distinct()
                .toList();
    }

    public List<Nsid> profileCollections() {
        return plans().flatMap(plan -> Stream.ofNullable(plan.profile()))
                .map(Table::collection)
                .distinct()
                .toList();
    }

    /** The app whose mapping is used. */
    public Optional<AppPlan> mapper(Nsid collection) {
        return plansFor(collection)
                .filter(plan -> plan.pages().mappings().containsKey(collection))
                .findFirst();
    }

    public Optional<Mapping> mapping(Nsid collection) {
        return mapper(collection).map(plan -> plan.pages().mappings().get(collection));
    }

    /** The lexicons of an app that has the collection's. */
    public Optional<LexiconSet> lexicons(Nsid collection) {
        return plansFor(collection)
                .map(AppPlan::lexicons)
                .filter(set -> set.record(collection).isPresent())
                .findFirst();
    }

    public List<RecordPath> markdown(Nsid collection) {
        return plans().flatMap(plan -> plan.pages().markdown().getOrDefault(collection, List.of()).stream())
                .toList();
    }

    public List<Did> trusted(Nsid collection) {
        return plansFor(collection)
                .flatMap(plan -> plan.pages().trusted().stream())
                .distinct()
                .toList();
    }

    public List<Nsid> definitionCollections() {
        return plans().map(plan -> plan.pages().placeholders().views())
                .distinct()
                .toList();
    }

    /** A reader that knows the record's blocks, if any app's does. */
    public RichText readerFor(Shown record) {
        List<RichText> readers = plansFor(record.uri().collection())
                .map(plan -> plan.pages().placeholders())
                .map(names -> new RichText(new BlockTypes(names.block(), names.span())))
                .distinct()
                .toList();
        return readers.stream()
                .filter(reader -> record.value().fields().values().stream().anyMatch(reader::recognizes))
                .findFirst()
                .orElse(RichText.DEFAULT);
    }

    public MediaOrigins mediaOrigins() {
        return new MediaOrigins(
                plans().flatMap(plan -> plan.mediaOrigins().origins().stream()).toList());
    }

    /** Those of the labels that a reader must choose to look behind. */
    public List<String> warningsAmong(List<String> labels) {
        return labels.stream()
                .filter(label -> WARNINGS.contains(label)
                        || plans().anyMatch(plan -> plan.extras().sensitive().contains(label)))
                .toList();
    }

    /** Whether it is for those who have its address: by any app's word, or by a common field. */
    public boolean isUnlisted(Facts record) {
        return record.record()
                        .findText("visibility")
                        .filter(Set.of("url", "unlisted")::contains)
                        .isPresent()
                || plans().flatMap(plan -> Stream.ofNullable(
                                plan.pages().mappings().get(record.uri().collection())))
                        .anyMatch(mapping -> mapping.isUnlisted(record));
    }
}
