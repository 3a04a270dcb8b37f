@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Tone
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@import dev.weir.admin.status.Status
@import dev.weir.storage.catalog.Generation
@import java.util.Comparator
@param Measured<Status> status
@if(status.value() == null)
    @template.console.unknown(figure = status)
@elseif(status.value().apps().isEmpty())
    <p class="empty">There is no app. Add one with <code>weir apply</code>.</p>
@else
    <table>
        <thead>
        <tr><th scope="col">App</th><th scope="col">Tables</th><th scope="col" class="number">Behind</th><th scope="col"><span class="unseen">Action</span></th></tr>
        </thead>
        <tbody>
        @for(var app : status.value().apps().stream().sorted(Comparator.comparing(one -> one.generation().app())).toList())
            !{var tables = app.generation();}
            !{var isLive = tables.state() == Generation.State.LIVE;}
            <tr id="${tables.reader()}">
                <th scope="row"><strong>${tables.app()}</strong></th>
                <td>@template.console.state(tone = app.isStale() ? Tone.BAD : isLive ? Tone.GOOD : Tone.BUSY, text = app.isStale() ? "Stale" : Words.title(tables.state()))</td>
                <td class="number">${Words.number(app.lag())}</td>
                <td class="number">
                    @if(isLive)
                        <form method="post" action="${Place.REPLAY.with("app", tables.app())}">
                            <button class="minor" type="submit" aria-label="Replay ${tables.app()}">Replay</button>
                        </form>
                    @endif
                </td>
            </tr>
        @endfor
        </tbody>
    </table>
    <p class="muted small">A replay builds new tables from the log, beside the live ones, and then switches. Queries go on meanwhile.</p>
@endif
