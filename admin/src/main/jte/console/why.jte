@import dev.weir.admin.console.Inquiry
@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Tone
@import dev.weir.admin.console.Words
@param Inquiry page
!{var answer = page.answer();}
<div class="column stack">
    <h1>Why</h1>
    @template.console.ask(typed = page.typed(), problem = page.problem())
    @if(answer != null)
        <section class="panel answer" aria-labelledby="verdict">
            <h2 id="verdict">@template.console.state(tone = Tone.of(answer.verdict()), text = Words.title(answer.verdict()))</h2>
            <p><code>${answer.subject()}</code></p>
            @for(var detail : answer.details())
                <p>${detail}</p>
            @endfor
            @if(answer.next() != null)
                <p class="notice">${answer.next()}</p>
            @endif
        </section>
    @else
        <p class="muted">
            Name a record or <a href="${Place.ACCOUNTS.path()}">an account</a>, or paste the address of its page. Weir says whether it is
            served, on its way, quarantined, refused or hidden, and what to do next.
        </p>
    @endif
</div>
