package dev.weir.stratos.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.store.PrivateRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommitReaderTest {
    private static final Did ADA = new Did("did:plc:ada");
    private static final MapValue POST = MapValue.builder().put("text", "ferns").build();
    private static final Cid CID = Cid.ofBlock(DagCbor.encode(POST));

    private static List<StreamEvent> read(Did author, MapValue... ops) {
        MapValue body = MapValue.builder()
                .putText("did", author)
                .put("seq", 7)
                .put("ops", List.of(ops))
                .build();
        return new CommitReader(new Did("did:web:s.example.com"), ADA).read(new CborReader(DagCbor.encode(body)));
    }

    private static MapValue op(String action, String path, Value cid) {
        return MapValue.builder()
                .put("action", action)
                .put("path", path)
                .put("cid", cid)
                .put("record", POST)
                .put("trace", 1)
                .build();
    }

    @Test
    void f1TheFormOfTheLexiconAndThatOfTheRealServiceReadAlike() {
        List<StreamEvent> events = read(ADA, op("create", "com.example.post/a", CID));

        assertThat(read(ADA, op("create", "/com.example.post/a", new Value.Text(CID.toString()))))
                .isEqualTo(events);
        PrivateRecord content =
                ((StreamEvent.Committed) events.get(0)).ops().get(0).content();
        assertThat(content.uri()).hasToString("at://did:plc:ada/com.example.post/a");
        assertThat(content.cid()).isEqualTo(CID.toString());
        assertThat(content.value()).isEqualTo(POST);
    }

    @Test
    void aCommitOfAnotherAccountIsRefusedWhole() {
        assertThat(read(new Did("did:plc:bo"), op("create", "com.example.post/a", CID)))
                .containsExactly(new StreamEvent.Refused(Outcome.OTHER_ACCOUNT));
    }

    @Test
    void aBadOpSpoilsNoOtherAndAnUnreadableEditLeavesNoContent() {
        List<StreamEvent> events = read(
                ADA,
                op("create", "no path", CID),
                op("update", "com.example.post/a", new Value.Text("no cid")),
                op("update", "com.example.post/b", CID));

        assertThat(events.get(0)).isEqualTo(new StreamEvent.Refused(Outcome.MALFORMED));
        List<StreamEvent.Op> ops = ((StreamEvent.Committed) events.get(1)).ops();
        assertThat(ops.get(0).content()).isNull();
        assertThat(ops.get(1).content().origin()).isEqualTo(PrivateRecord.Origin.EDIT);
    }
}
