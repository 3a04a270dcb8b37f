@import dev.weir.pages.fields.Sheet
@param Sheet page
@if(page.isPage())
    @if(!page.lead().isEmpty())
        <p class="lead" dir="auto">${page.lead()}</p>
    @endif
    $unsafe{page.bodyHtml()}
@elseif(!page.excerpt().isEmpty())
    <p dir="auto">${page.excerpt()}</p>
@endif
