@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@import dev.weir.admin.console.figures.RefusalCount
@import dev.weir.ingest.ledger.Refusals
@import java.util.List
@param Measured<List<RefusalCount>> counts
@param List<Refusals.Kept> latest
@param String reason
<div class="tight">
    <h1>Refusals</h1>
    <p class="muted">Frames that failed a check, and were not applied. Each account's newest are kept for a week.</p>
</div>
<div class="panels uneven">
    <section class="panel" aria-labelledby="reasons">
        <h2 id="reasons">By reason</h2>
        @template.console.reasons(counts = counts)
    </section>
    <section class="panel" aria-labelledby="latest">
        <header>
            <h2 id="latest">Latest@if(!reason.isEmpty()): <code>${reason}</code>@endif</h2>
            @if(!reason.isEmpty())<a href="${Place.REFUSALS.path()}">Every reason</a>@endif
        </header>
        @if(latest.isEmpty())
            <p class="empty">None is kept.</p>
        @endif
        <ul class="entries">
            @for(var kept : latest)
                !{var refusal = kept.refusal();}
                <li>
                    <p class="spread"><code>${refusal.reason().label()}</code> <small>${Words.time(kept.time())}</small></p>
                    <p class="small">${refusal.detail()}</p>
                    <small>
                        @if(refusal.did() == null)
                            The frame names no account.
                        @else
                            Frame ${refusal.seq()} of <a href="${Place.WHY.with("subject", refusal.did())}">${refusal.did().value()}</a>
                        @endif
                    </small>
                </li>
            @endfor
        </ul>
    </section>
</div>
