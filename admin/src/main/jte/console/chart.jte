@import dev.weir.admin.console.Words
@import dev.weir.admin.console.charts.Chart
@param Chart chart
!{var series = chart.series();}
!{var now = Words.figure(chart.now(), series.unit());}
<figure class="chart" id="chart-${Words.label(series)}">
    <figcaption>
        ${series.title()}
        <span class="now"><strong>${now.number()}</strong> ${now.unit()}</span>
    </figcaption>
    <svg viewBox="0 0 ${Chart.WIDTH} ${Chart.HEIGHT}" preserveAspectRatio="none" aria-hidden="true">
        <path class="area" d="${chart.area()}"></path>
        <path class="line" d="${chart.line()}"></path>
    </svg>
    @if(Double.isNaN(chart.peak()))
        <p>No figures here</p>
    @else
        <p>${chart.minutes()} min, peak ${Words.figure(chart.peak(), series.unit()).text()}</p>
    @endif
</figure>
