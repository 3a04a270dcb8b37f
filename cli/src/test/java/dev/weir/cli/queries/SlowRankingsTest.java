package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.select.Selector;
import dev.weir.queryapi.select.SlowRankings;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A ranking that is kept may depend on who asked. */
class SlowRankingsTest {
    @Test
    void isKeptForItsViewerAlone() {
        AppPlan plan = AppCompiler.compile(TestWeir.music());
        LiveApp app = new LiveApp(new Generation(1, "music", "tables", Generation.State.LIVE, "", 1, ""), plan);
        Grouping grouping = ((Query.Group) plan.queries().get("getTopTracks")).grouping();
        SlowRankings rankings = new SlowRankings();
        AtomicInteger scans = new AtomicInteger();
        Reads slow = new Reads() {
            @Override
            @SuppressWarnings("unchecked")
            public <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
                return List.of((T) new Selector.Group(new Value.Text("key"), scans.incrementAndGet(), 1_000_000));
            }
        };
        Did ana = World.ACCOUNTS.get(0);
        Did bo = World.ACCOUNTS.get(1);

        assertThat(Stream.of(ana, bo, null, ana, bo, null).map(viewer -> {
                    Arguments arguments =
                            new Arguments(Map.of("period", List.of(new Value.Text("week"))), viewer, Tables.NOW);
                    Selector selector = new Selector(slow, new Statements(new Scope(app, arguments)));
                    return rankings.get(selector, app.generation(), grouping, arguments, 10)
                            .get(0)
                            .count();
                }))
                .containsExactly(1L, 2L, 3L, 1L, 2L, 3L);
    }
}
