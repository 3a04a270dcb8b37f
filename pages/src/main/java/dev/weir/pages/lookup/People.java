package dev.weir.pages.lookup;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.SelfLabels;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.keys.Facts;
import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Wording;
import dev.weir.queryapi.records.Exposure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The accounts that one request meets. Every method throws a {@link Refusal.Refused} for one that it may not see. */
public final class People {
    static final String SIGNED_IN_ONLY = "!no-unauthenticated";

    /** Where accounts across the network give their names, and ask not to be shown to those who are signed out. */
    private static final Nsid USUAL_PROFILE = new Nsid("app.bsky.actor.profile");

    private static final RecordKey SELF = new RecordKey("self");
    private static final MapValue NO_PROFILE = MapValue.builder().build();

    /**
     * An account.
     *
     * @param profile empty if it has none that may be shown
     * @param marks the labels on the account itself, which hold for all its records
     */
    public record Account(Person person, MapValue profile, Set<String> marks, boolean isIndexed) {}

    private record Profile(Facts facts, String cid, boolean isFetched) {}

    private final Setting setting;
    private final Map<Did, Account> found = new HashMap<>();
    private final Map<Did, Refusal.Refused> refused = new HashMap<>();
    private final Map<Handle, Did> owners = new HashMap<>();
    private final Map<Did, OnDemand.Home> homes = new HashMap<>();
    private @Nullable Budget aside;

    People(Setting setting) {
        this.setting = setting;
    }

    public Did identify(AtIdentifier account) {
        return account instanceof Handle handle
                ? owners.computeIfAbsent(
                        handle,
                        unused -> setting.index()
                                .ownerOf(handle)
                                .orElseGet(() -> setting.onDemand().ownerOf(handle, setting.budget())))
                : (Did) account;
    }

    public Account find(Did did) {
        Refusal.Refused earlier = refused.get(did);
        if (earlier != null) {
            throw earlier;
        }
        try {
            return found.computeIfAbsent(did, this::load);
        } catch (Refusal.Refused e) {
            refused.put(did, e);
            throw e;
        }
    }

    OnDemand.Home homeOf(Did did) {
        return homeOf(did, setting.budget());
    }

    private OnDemand.Home homeOf(Did did, Budget budget) {
        return homes.computeIfAbsent(did, unused -> setting.onDemand().homeOf(did, setting.index(), budget));
    }

    private Account load(Did did) {
        Set<String> marks = setting.index().marksOn(did, "");
        if (Index.hides(marks)) {
            throw Refusal.HIDDEN.quietly();
        }
        Optional<Handle> indexed = setting.index().handleOf(did);
        Set<String> labels = new TreeSet<>(marks);
        MapValue shown = NO_PROFILE;
        for (Profile profile :
                indexed.isPresent() ? profilesOfIndexed(did, labels) : fetchProfile(did, setting.budget())) {
            Facts facts = profile.facts();
            Set<String> own = setting.index().marksOn(facts.uri(), profile.cid());
            own.addAll(SelfLabels.valuesOf(facts.record()));
            labels.addAll(own);
            if (shown.fields().isEmpty()
                    && !Index.hides(own)
                    && Exposure.of(setting.rules().apps(), facts.uri().collection())
                            .allows(facts, null)) {
                shown = facts.record();
                if (profile.isFetched() && shown.get("avatar") instanceof MapValue avatar) {
                    setting.media().vouch(did, avatar, setting.links().page(did));
                }
            }
        }
        requireViewer(labels, setting.viewer());
        List<String> all = List.copyOf(labels);
        Person person = new Person(
                did,
                indexed.orElseGet(() -> setting.onDemand().handleOf(did, setting.budget())),
                shown.findText("displayName")
                        .filter(name -> !name.isBlank())
                        .map(name -> Wording.shorten(name, 640))
                        .orElse(null),
                setting.rules().warningsAmong(all).isEmpty()
                        ? setting.media().of(did, shown.get("avatar")).orElse(null)
                        : null,
                all);
        return new Account(person, shown, marks, indexed.isPresent());
    }

    static void requireViewer(Set<String> labels, @Nullable Did viewer) {
        if (viewer == null && labels.contains(SIGNED_IN_ONLY)) {
            throw Refusal.SIGNED_OUT.because("This account has asked to be shown only to people who are signed in");
        }
    }

    /** Those in the tables. If they may lack the usual one, it is fetched, and its wish is added to the labels. */
    private List<Profile> profilesOfIndexed(Did did, Set<String> labels) {
        List<Profile> kept = Stream.concat(setting.rules().profileCollections().stream(), Stream.of(USUAL_PROFILE))
                .distinct()
                .flatMap(
                        collection -> setting.index().find(new RecordUri(did, new RepoPath(collection, SELF))).stream())
                .map(row -> new Profile(row.facts(), row.cid(), false))
                .toList();
        boolean isKept = setting.rules().isIndexed(USUAL_PROFILE);
        if (kept.stream().anyMatch(profile -> profile.facts().uri().collection().equals(USUAL_PROFILE))
                || (isKept && setting.index().hasHistoryOf(did))) {
            return kept;
        }
        List<Profile> fetched = fetchAside(did);
        if (setting.onDemand().wasSignedInOnly(did)) {
            labels.add(SIGNED_IN_ONLY);
        }
        return isKept || !kept.isEmpty() ? kept : fetched;
    }

    /** A server that is down or slow does not take indexed records with it. */
    private List<Profile> fetchAside(Did did) {
        Budget budget = aside == null ? Budget.aside() : aside;
        aside = budget;
        Optional<List<Profile>> answer = Refusal.attempt(() -> fetchProfile(did, budget));
        answer.ifPresent(profiles -> setting.onDemand()
                .noteWish(
                        did,
                        profiles.stream()
                                .anyMatch(profile -> SelfLabels.valuesOf(
                                                profile.facts().record())
                                        .contains(SIGNED_IN_ONLY))));
        return answer.orElse(List.of());
    }

    /** Throws if it is not known whether there is one, since it may ask that the account be left out. */
    private List<Profile> fetchProfile(Did did, Budget budget) {
        OnDemand.Home home = homeOf(did, budget);
        RepoPath path = new RepoPath(USUAL_PROFILE, SELF);
        try {
            OnDemand.Proven profile = setting.onDemand().record(home, path, budget);
            return List.of(new Profile(new Facts(new RecordUri(did, path), profile.value(), 0), profile.cid(), true));
        } catch (Refusal.Refused e) {
            if (e.reason() != Refusal.NOT_FOUND) {
                throw e;
            }
            return List.of();
        }
    }
}
