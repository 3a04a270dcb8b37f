@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@import dev.weir.admin.console.figures.RefusalCount
@import java.util.List
@param Measured<List<RefusalCount>> counts
@if(counts.value() == null)
    @template.console.unknown(figure = counts)
@elseif(counts.value().isEmpty())
    <p class="empty">No frame has been refused.</p>
@else
    <table>
        <thead><tr><th scope="col">Reason</th><th scope="col" class="number">Since start</th><th scope="col" class="number">Kept</th></tr></thead>
        <tbody>
        @for(var count : counts.value())
            <tr id="reason-${count.reason().label()}">
                <th scope="row">
                    <a href="${Place.REFUSALS.with("reason", count.reason().label())}"><code>${count.reason().label()}</code></a>
                    <small>${Words.meaning(count.reason())}</small>
                </th>
                <td class="number">${Words.number(count.sinceStart())}</td>
                <td class="number">${Words.number(count.kept())}</td>
            </tr>
        @endfor
        </tbody>
    </table>
@endif
