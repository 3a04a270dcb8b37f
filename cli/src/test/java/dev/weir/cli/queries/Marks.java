package dev.weir.cli.queries;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.Json;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The labels and takedowns of a {@link World}, and what they mean for its records. */
final class Marks {
    private static final Did LABELER = new Did("did:plc:labeler");
    private static final Bytes SIGNATURE = Bytes.wrap(new byte[64]);

    private final List<Label> labels = new ArrayList<>();
    private final Set<Subject> takenDown = new HashSet<>();
    private final Set<Did> onBadHosts = new HashSet<>();

    /** What is done to a whole account is mostly undone by the next step, or little would be left to see. */
    LogEntry step(World world, Subject subject) {
        if (!onBadHosts.isEmpty()) {
            return host(onBadHosts.iterator().next());
        }
        Optional<Subject> account =
                takenDown.stream().filter(taken -> taken.path() == null).findFirst();
        Optional<Label> heavy = labels.stream()
                .filter(label -> label.subject().path() == null && label.value().startsWith("!"))
                .findFirst();
        int roll = world.upTo(12);
        if (account.isPresent() || roll <= 2) {
            Subject target = account.orElse(subject);
            boolean goes = !takenDown.remove(target) && takenDown.add(target);
            return new LogEntry.TakedownEntry(Takedown.Target.of(target), goes ? new Takedown("", Tables.NOW) : null);
        } else if (heavy.isPresent() || (roll <= 5 && !labels.isEmpty())) {
            Label gone = heavy.orElseGet(() -> world.pick(labels));
            labels.remove(gone);
            return new LogEntry.LabelEntry(gone, world.pick(List.of(LabelEffect.NEGATED, LabelEffect.IGNORED)));
        } else if (roll == 6 && subject.path() == null) {
            return host(subject.did());
        }
        Optional<String> version = subject.asRecord().map(world.records::get).map(World.Stored::cid);
        Label label = Label.parse(MapValue.builder()
                .putText("src", LABELER)
                .putText("uri", subject)
                .putText("cid", world.upTo(2) == 1 ? version.orElse(null) : null)
                .put("val", world.pick(List.of("!takedown", "!suspend", "porn", "porn", "spam")))
                .put("cts", world.time())
                .put("sig", SIGNATURE)
                .build());
        labels.removeIf(old -> old.key().equals(label.key()));
        labels.add(label);
        return new LogEntry.LabelEntry(label, LabelEffect.APPLIES);
    }

    private LogEntry host(Did did) {
        return new LogEntry.HostEntry(did, "pds.example", !onBadHosts.remove(did) && onBadHosts.add(did));
    }

    private List<Label> on(Subject subject, String cid) {
        return labels.stream()
                .filter(label -> label.subject().equals(subject)
                        && (label.cid() == null || label.cid().equals(cid)))
                .sorted(Comparator.comparing(Label::value))
                .toList();
    }

    private Stream<String> valuesOn(World.Stored record) {
        return Stream.concat(
                        on(Subject.of(record.uri()), record.cid()).stream(),
                        on(Subject.of(record.uri().did()), null).stream())
                .map(Label::value);
    }

    boolean hide(World.Stored record) {
        return takenDown.contains(Subject.of(record.uri()))
                || takenDown.contains(Subject.of(record.uri().did()))
                || onBadHosts.contains(record.uri().did())
                || valuesOn(record).anyMatch(value -> value.startsWith("!"));
    }

    boolean include(World.Stored record, List<String> values) {
        return Stream.concat(valuesOn(record), record.json().path("labels").findValuesAsText("val").stream())
                .anyMatch(values::contains);
    }

    /** The labelers' labels as an answer has them. The CID is null for an account. */
    Stream<JsonNode> shownOn(Subject subject, String cid) {
        return on(subject, cid).stream().map(label -> Json.parse(DataJson.toText(label.fields())));
    }
}
