@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@param Sheet page
@for(var entry : page.embeds())
    @template.parts.entry(page = page, entry = entry)
@endfor
@if(page.fields().reference(Part.SUBJECT).isPresent())
    $unsafe{page.cardHtml(page.fields().reference(Part.SUBJECT).get())}
@endif
@if(page.isPage() && !page.fields().tags().isEmpty())
    <ul class="tags" aria-label="Tags">
        @for(var tag : page.fields().tags())
            <li dir="auto">${tag}</li>
        @endfor
    </ul>
@endif
@if(page.isPage() && page.fields().reference(Part.PARENT).isPresent())
    <div class="parent tight">
        <p class="muted small">Belongs to</p>
        $unsafe{page.cardHtml(page.fields().reference(Part.PARENT).get())}
    </div>
@endif
