@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Census
@import dev.weir.admin.console.figures.Measured
@import dev.weir.admin.status.Status
@import dev.weir.pages.shell.Wording
@param Measured<Census> census
@param Measured<Status> status
!{var counted = census.value();}
!{var backlog = status.find().map(Status::backlog).orElse(null);}
@if(counted == null)
    @template.console.unknown(figure = census)
@else
    @if(counted.active() == 0)
        <p class="empty">No active account is tracked yet.</p>
    @else
        <div>
            <p class="spread">
                <span id="whole">Whole history of ${Words.number(counted.whole())} of ${Wording.count(counted.active(), "active account")}</span>
                <strong>${Words.percent(counted.whole(), counted.active())}%</strong>
            </p>
            <progress aria-labelledby="whole" max="${counted.active()}" value="${counted.whole()}"></progress>
        </div>
    @endif
    <dl class="facts">
        <dt>Records in the log</dt><dd>${Words.number(counted.records())}</dd>
        @for(var group : counted.inactive().entrySet())
            <dt>Accounts ${group.getKey()}</dt><dd>${Words.number(group.getValue())}</dd>
        @endfor
        @if(backlog != null)
            <dt>Backfill</dt><dd><code>${backlog.mode()}</code></dd>
            <dt>In the queue</dt>
            <dd><a href="${Place.ACCOUNTS.with("show", "queued")}">${Words.number(backlog.queue().due())} due, ${Words.number(backlog.queue().waiting())} waiting to retry</a></dd>
        @endif
        @for(var group : counted.queued().entrySet())
            <dt>Queued as <code>${group.getKey().label()}</code></dt><dd>${Words.number(group.getValue())}</dd>
        @endfor
    </dl>
@endif
@if(backlog != null)
    <ul class="entries small">
        @for(var listing : backlog.listings())
            <li>Accounts with <code>${listing.collection().value()}</code> have yet to be listed. <small>${listing.problem()}</small></li>
        @endfor
        @for(var host : backlog.pausedHosts().stream().limit(5).toList())
            <li><code>${host.host()}</code> is left alone until ${Words.time(host.until())}. <small>${host.problem()}</small></li>
        @endfor
        @if(backlog.pausedHosts().size() > 5)
            <li>${Wording.count(backlog.pausedHosts().size(), "host")} are paused in all.</li>
        @endif
        @if(!backlog.failing().isEmpty())
            <li><a href="${Place.ACCOUNTS.with("show", "failing")}">Some accounts cannot be fetched.</a></li>
        @endif
        @if(backlog.gap() != null)
            <li>Events may last have been lost on ${Words.time(backlog.gap().time())}. <small>${backlog.gap().cause()}</small></li>
        @endif
    </ul>
@endif
