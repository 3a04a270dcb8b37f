@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@import dev.weir.admin.quarantine.TableSummary
@import dev.weir.pages.shell.Wording
@import java.util.List
@param Measured<List<TableSummary>> page
<div class="tight">
    <h1>Quarantine</h1>
    <p class="muted">Genuine records that do not fit their lexicon. They stay in the log, and are not served. <code>weir quarantine</code> lists each one.</p>
</div>
@if(page.value() == null)
    @template.console.unknown(figure = page)
@elseif(page.value().isEmpty())
    <p class="empty">Every record fits its lexicon.</p>
@else
    @for(var table : page.value())
        <section class="panel" id="${table.name()}" aria-label="${table.name()}">
            <header><h2>${table.name()}</h2> <span class="muted small">${Wording.count(table.count(), "record")} of ${table.collection().value()}</span></header>
            <table>
                <thead><tr><th scope="col">Reason, with an example</th><th scope="col" class="number">Records</th></tr></thead>
                <tbody>
                @for(var group : table.groups())
                    <tr>
                        <th scope="row">
                            <code>${Words.rule(group)}</code>
                            <small><a href="${Place.WHY.with("subject", group.example())}">${group.example()}</a>: ${group.problem()}</small>
                        </th>
                        <td class="number">${Words.number(group.count())}</td>
                    </tr>
                @endfor
                @if(table.others() > 0)
                    <tr><th scope="row">In smaller groups</th><td class="number">${Words.number(table.others())}</td></tr>
                @endif
                </tbody>
            </table>
            @if(table.relax().isPresent())
                <p class="notice small">To serve them anyway, add <code>${table.relax().get()}</code> to the table, and run <code>weir apply</code>.</p>
            @endif
        </section>
    @endfor
@endif
