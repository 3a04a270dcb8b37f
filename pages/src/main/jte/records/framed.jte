@import dev.weir.pages.records.Framed
@import dev.weir.pages.shell.Links
@import dev.weir.pages.shell.Wording
@param Links links
@param Framed framed
!{var address = links.page(framed.record().uri());}
<div class="record-byline">
    @template.records.who(links = links, person = framed.record().author())
    <a class="when" href="${address}">${framed.fields().kind()}@if(framed.time() != null) · <time datetime="${framed.time().toString()}">${Wording.day(framed.time())}</time>@endif</a>
</div>
@if(framed.drawing() == null)
    <p class="notice warning">This is labelled ${String.join(", ", framed.warnings()).replace("!warn", "with a warning")}. <a href="${address}?includeSensitive=true" rel="nofollow">Show it</a></p>
@else
    @if(!framed.record().isPublic())
        <p class="notice small">You see this because you are signed in. Others may not.</p>
    @endif
    @if(!framed.labels().isEmpty())
        <p class="muted small">Labelled ${String.join(", ", framed.labels())}</p>
    @endif
    $unsafe{framed.drawing().drawn().html()}
@endif
