package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.SelfLabels;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Profile;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.labels.LabelChoice;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The labels of records and authors, as the request wants them: the labelers' first, and then the author's own. */
record ShownLabels(LabelChoice choice) {
    /** The column is one of {@code LabelSql}'s. */
    List<MapValue> ofRecord(ResultSet row, int column, Facts facts, String cid) throws SQLException {
        return with(row.getArray(column), SelfLabels.valuesOf(facts.record()), describer(facts, cid));
    }

    /** Those of a stub, and those that its author has put into the content. */
    List<MapValue> ofContent(Item.Stored stub, Facts content) {
        Stream<MapValue> own = SelfLabels.valuesOf(content.record()).stream().map(describer(content, stub.cid()));
        return choice.wantsAny()
                ? Stream.concat(stub.labels().stream(), own).distinct().toList()
                : List.of();
    }

    private static Function<String, MapValue> describer(Facts facts, String cid) {
        return value -> SelfLabels.describe(value, facts.uri(), cid, Datetimes.ofMicros(facts.timeMicros()));
    }

    /** An author's own are those in their profile, which is null if they have none. */
    List<MapValue> ofAuthor(
            ResultSet row, int column, Did did, Profile profile, byte @Nullable [] block, @Nullable Table profiles)
            throws SQLException {
        return with(row.getArray(column), profile.selfLabels(), value -> {
            Bytes record = Bytes.wrap(requireNonNull(block));
            return SelfLabels.describe(
                    value,
                    new RecordUri(did, new RepoPath(requireNonNull(profiles).collection(), new RecordKey("self"))),
                    Cid.ofBlock(record).toString(),
                    DagCbor.decodeMap(record)
                            .findText("createdAt")
                            .flatMap(Datetimes::tryParse)
                            .orElse(Instant.EPOCH));
        });
    }

    private List<MapValue> with(java.sql.@Nullable Array stored, List<String> own, Function<String, MapValue> describe)
            throws SQLException {
        if (!choice.wantsAny() || (stored == null && own.isEmpty())) {
            return List.of();
        }
        return Stream.concat(
                        Stream.of(stored == null ? new byte[0][] : (byte[][]) stored.getArray())
                                .map(label -> DagCbor.decodeMap(Bytes.wrap(label)))
                                .filter(label -> choice.accepts(new Did(label.text("src")))),
                        own.stream().map(describe))
                .toList();
    }
}
