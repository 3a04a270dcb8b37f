@import dev.weir.admin.console.Overview
@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@param Overview page
!{var headline = page.headline();}
!{var problems = page.pipeline().problems();}
<div class="lead">
    <div class="tight">
        <h1 id="headline" data-live>@template.console.state(tone = headline.tone(), text = headline.text())</h1>
        <p class="row muted small">
            <span id="measured" data-live>${Words.time(page.status().time())} · ${String.join(", ", page.pipeline().roles())}</span>
            <button id="pause" class="minor" type="button" hidden>Pause</button>
        </p>
    </div>
    @template.console.ask()
</div>
<div id="silence" role="status"></div>
<div id="problems" class="tight" data-live>
    @if(page.status().value() == null)
        <p class="notice warning">${Words.sentence(page.status().problem())}</p>
    @endif
    @for(var problem : problems)
        <p class="notice warning">${problem}</p>
    @endfor
</div>
<section aria-labelledby="pipeline-title">
    <h2 id="pipeline-title" class="unseen">Pipeline</h2>
    <ol id="pipeline" class="pipeline" data-live>
        @for(var stage : page.pipeline().stages())
            <li>
                <div class="stage">
                    <h3>${stage.name()}</h3>
                    <p>@template.console.state(tone = stage.tone(), text = stage.state())</p>
                    <p class="muted">${stage.note()}</p>
                </div>
                @for(var series : stage.series())
                    @template.console.chart(chart = page.history().chart(series))
                @endfor
            </li>
        @endfor
    </ol>
</section>
<div class="panels">
    <section id="apps" class="panel" aria-labelledby="apps-title" data-live>
        <h2 id="apps-title">Apps and replay</h2>
        @template.console.apps(status = page.status())
        @template.console.jobs(jobs = page.jobs())
    </section>
    <section id="backfill" class="panel" aria-labelledby="backfill-title" data-live>
        <header><h2 id="backfill-title">Accounts and backfill</h2> <a href="${Place.ACCOUNTS.path()}">All accounts</a></header>
        @template.console.backfill(census = page.census(), status = page.status())
    </section>
    <section id="refusals" class="panel" aria-labelledby="refusals-title" data-live>
        <header><h2 id="refusals-title">Refusals</h2> <a href="${Place.REFUSALS.path()}">Latest refusals</a></header>
        @template.console.reasons(counts = page.refusals())
    </section>
    <section id="quarantine" class="panel" aria-labelledby="quarantine-title" data-live>
        <header><h2 id="quarantine-title">Quarantine</h2> <a href="${Place.QUARANTINE.path()}">Whole quarantine</a></header>
        @if(page.quarantine().value() == null)
            @template.console.unknown(figure = page.quarantine())
        @elseif(page.quarantine().value().isEmpty())
            <p class="empty">Every record fits its lexicon.</p>
        @else
            <table>
                <thead><tr><th scope="col">Commonest reasons</th><th scope="col" class="number">Records</th></tr></thead>
                <tbody>
                @for(var group : page.mostQuarantined())
                    <tr>
                        <th scope="row">
                            <a href="${Place.QUARANTINE.path()}#${group.table()}"><code>${Words.rule(group.failure())}</code></a>
                            <small>${group.table()}</small>
                        </th>
                        <td class="number">${Words.number(group.failure().count())}</td>
                    </tr>
                @endfor
                </tbody>
            </table>
        @endif
    </section>
</div>
