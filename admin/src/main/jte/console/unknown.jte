@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@param Measured<?> figure
<p class="muted small">Not known. ${Words.sentence(figure.problem())}</p>
