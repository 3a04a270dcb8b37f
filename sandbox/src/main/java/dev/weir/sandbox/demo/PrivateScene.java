package dev.weir.sandbox.demo;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.stratos.Quirk;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.words.Dice;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A few members of the stand-in service, who post to its two boundaries. The service writes, so a turn commits nothing. */
record PrivateScene(Dice dice, StandIn service) implements Scene {
    private static final String PLANTS = StandIn.BOUNDARIES.get(0);
    private static final String ENGINEERING = StandIn.BOUNDARIES.get(1);

    /** The boundaries of the oldest accounts, in their order. */
    private static final List<List<String>> MEMBERS = List.of(
            List.of(PLANTS, ENGINEERING), List.of(PLANTS), List.of(ENGINEERING), List.of(PLANTS), List.of(ENGINEERING));

    private static final Map<String, List<String>> TOPICS = Map.of(
            PLANTS,
            List.of(
                    "The shed key is under the second pot from the left.",
                    "I have more tomato seedlings than windows. Who wants six?",
                    "Do not tell the allotment committee about the bamboo.",
                    "The fig has put out a leaf, so I take back what I said.",
                    "Seed swap on Saturday, at mine. Bring envelopes."),
            ENGINEERING,
            List.of(
                    "The outage was my migration. Notes to follow.",
                    "Can somebody look at the retry change before lunch?",
                    "We are moving the release to Thursday. Not announced yet.",
                    "The flaky test is not flaky. It is right one time in ten.",
                    "I am swapping on-call with whoever answers first."));
    private static final List<String> ANSWERS =
            List.of("Count me in.", "Your secret is safe here.", "I did wonder.", "Thanks for telling us first.");
    private static final int RECORDS_EACH = 40;

    @Override
    public Set<Nsid> collections() {
        return Set.of(StandIn.POST, StandIn.ENROLMENT);
    }

    @Override
    public int recordsEach() {
        return RECORDS_EACH;
    }

    @Override
    public boolean isLasting(RepoPath path) {
        return path.collection().equals(StandIn.ENROLMENT);
    }

    @Override
    public List<Write> act(Turn turn) {
        service.setTime(turn.time());
        Map<Did, List<String>> members = service.members();
        if (members.size() < MEMBERS.size()) {
            service.enrol(
                    turn.accounts().get(members.size()).did(),
                    MEMBERS.get(members.size()).toArray(String[]::new));
        } else {
            Set<Did> claimed = turn.accounts().stream()
                    .filter(Account::isClaimed)
                    .map(Account::did)
                    .collect(toSet());
            List<Did> authors = members.keySet().stream()
                    .filter(did -> !claimed.contains(did))
                    .toList();
            if (!authors.isEmpty()) {
                Did author = dice.pick(authors);
                write(author, dice.pick(requireNonNull(members.get(author))));
            }
        }
        return List.of();
    }

    private void write(Did author, String boundary) {
        List<StandIn.Held> all = service.records();
        List<StandIn.Held> own =
                all.stream().filter(post -> post.uri().did().equals(author)).toList();
        List<StandIn.Held> readable = all.stream()
                .filter(post -> post.boundaries().contains(boundary))
                .toList();
        if (own.size() >= RECORDS_EACH) {
            service.delete(own.get(0).uri());
        } else if (!own.isEmpty() && dice.oneIn(12)) {
            edit(dice.pickRecent(own));
        } else {
            MapValue post = !readable.isEmpty() && dice.oneIn(3)
                    ? answer(dice.pickRecent(readable), boundary)
                    : service.draft(dice.pick(requireNonNull(TOPICS.get(boundary))), boundary);
            service.create(author, StandIn.POST, post, quirks());
        }
    }

    private Quirk[] quirks() {
        return dice.oneIn(5) ? new Quirk[] {dice.oneIn(4) ? Quirk.NO_STUB : Quirk.BATCHED} : new Quirk[0];
    }

    /** As with the real service, the stub stays behind. */
    private void edit(StandIn.Held post) {
        String text = post.record().text("text").replace(" (edited)", "") + " (edited)";
        service.put(post.uri(), post.record().toBuilder().put("text", text).build(), Quirk.NO_STUB);
    }

    private MapValue answer(StandIn.Held parent, String boundary) {
        MapValue link = MapValue.builder()
                .putText("uri", parent.uri())
                .putText("cid", parent.cid())
                .build();
        MapValue root = parent.record()
                .find("reply", MapValue.class)
                .map(reply -> reply.require("root", MapValue.class))
                .orElse(link);
        return service.draft(dice.pick(ANSWERS), boundary).toBuilder()
                .put(
                        "reply",
                        MapValue.builder().put("root", root).put("parent", link).build())
                .build();
    }
}
