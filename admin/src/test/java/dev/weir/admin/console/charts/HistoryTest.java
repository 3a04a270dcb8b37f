package dev.weir.admin.console.charts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private final History history = new History();

    private Chart chart(Series series, double... everyTenSeconds) {
        for (int i = 0; i < everyTenSeconds.length; i++) {
            history.add(Duration.ofSeconds(10L * i), Map.of(series, everyTenSeconds[i]));
        }
        return history.chart(series);
    }

    @Test
    void aCounterIsChartedAsItsGrowthPerSecond() {
        Chart chart = chart(Series.FRAMES, 1000, 1400, 1500);

        assertThat(chart.now()).isEqualTo(10);
        assertThat(chart.peak()).isEqualTo(40);
        assertThat(chart.line()).isEqualTo("M500 0L600 75h0");
        assertThat(chart.area()).isEqualTo("M500 0L600 75h0V100H500Z");
    }

    @Test
    void aRestartAndAnOutageAreGapsAndNotZeros() {
        Chart chart = chart(Series.FRAMES, 500, 600, 20, 70, Double.NaN, 90);

        assertThat(chart.line()).isEqualTo("M200 0h0M400 50h0");
        assertThat(chart.now()).isNaN();
    }

    @Test
    void whatWasNeverMeasuredHasNoLine() {
        assertThat(history.chart(Series.LAG).now()).isNaN();
        assertThat(chart(Series.LAG, 0, 0).line()).isEqualTo("M500 100L600 100h0");
        assertThat(history.chart(Series.REQUESTS).line()).isEmpty();
        assertThat(history.chart(Series.REQUESTS).peak()).isNaN();
    }

    @Test
    void oldSamplesAreForgotten() {
        double[] values = new double[History.KEPT + 1];
        values[0] = 99;
        values[1] = 7;
        Chart chart = chart(Series.LAG, values);

        assertThat(chart.points()).hasSize(History.KEPT);
        assertThat(chart.peak()).isEqualTo(7);
        assertThat(chart.line()).startsWith("M0 0L");
    }
}
