package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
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
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each answer here is the number of the scan that made it. */
class SlowRankingsTest {
    private static final Did ANA = World.ACCOUNTS.get(0);
    private static final Did BO = World.ACCOUNTS.get(1);
    private static final AppPlan PLAN = plan();

    private final LiveApp app =
            new LiveApp(new Generation(1, "music", "tables", Generation.State.LIVE, "", 1, ""), PLAN);
    private final SlowRankings rankings = new SlowRankings();
    private final AtomicInteger scans = new AtomicInteger();
    private long rows = 1_000_000;
    private Runnable duringScan = () -> {};

    private static AppPlan plan() {
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.merge(
                AppFiles.APP_FILE,
                "  getMyTop: {group: like, by: track, where: {_author: $viewer, _time: {within: $period}}}\n",
                String::concat);
        return AppCompiler.compile(new AppFiles("music", files));
    }

    private long ask(String query, String period, Did viewer, int second) {
        Reads slow = new Reads() {
            @Override
            @SuppressWarnings("unchecked")
            public <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
                duringScan.run();
                return List.of((T) new Selector.Group(new Value.Text("key"), scans.incrementAndGet(), rows));
            }
        };
        Arguments arguments = new Arguments(
                Map.of("period", List.of(new Value.Text(period))), viewer, Tables.NOW.plusSeconds(second));
        Grouping grouping = ((Query.Group) PLAN.queries().get(query)).grouping();
        return rankings.get(
                        new Selector(slow, new Statements(new Scope(app, arguments))),
                        app.generation(),
                        grouping,
                        arguments,
                        10)
                .get(0)
                .count();
    }

    @Test
    void oneThatDependsOnItsViewerIsKeptForThemAlone() {
        assertThat(Stream.of(ANA, BO, ANA, BO).map(viewer -> ask("getMyTop", "week", viewer, 0)))
                .containsExactly(1L, 2L, 1L, 2L);
    }

    @Test
    void anyOtherIsSharedByAllWhoAskForItsPeriod() {
        assertThat(Stream.of(ANA, BO, null).map(viewer -> ask("getTopTracks", "week", viewer, 0)))
                .containsOnly(1L);
        assertThat(ask("getTopTracks", "month", ANA, 0)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "4999, 0, 2",
        "5000, 0, 1",
        "5000, 1, 2",
        "50000, 9, 1",
        "50000, 10, 2",
        "1000000, 44, 1",
        "1000000, 45, 2"
    })
    void itLastsLongerTheMoreRowsItTook(long scanned, int second, long scan) {
        rows = scanned;
        ask("getTopTracks", "week", null, 0);
        assertThat(ask("getTopTracks", "week", null, second)).isEqualTo(scan);
    }

    @Test
    void smallOnesAreScannedSideBySide() {
        rows = 10;
        ask("getTopTracks", "week", null, 0);
        duringScan = () -> {
            duringScan = () -> {};
            assertThat(CompletableFuture.supplyAsync(() -> ask("getTopTracks", "week", BO, 0)))
                    .succeedsWithin(Duration.ofMinutes(1))
                    .isEqualTo(2L);
        };
        assertThat(ask("getTopTracks", "week", ANA, 0)).isEqualTo(3);
    }

    @Test
    void nobodyWaitsWhileItIsRenewed() {
        ask("getTopTracks", "week", null, 0);
        List<Long> meanwhile = new ArrayList<>();
        duringScan = () -> meanwhile.add(CompletableFuture.supplyAsync(() -> ask("getTopTracks", "week", BO, 50))
                .join());
        assertThat(ask("getTopTracks", "week", ANA, 50)).isEqualTo(2);
        assertThat(meanwhile).containsExactly(1L);
    }
}
