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
    !{var parent = page.fields().reference(Part.PARENT).get();}
    <div class="parent tight">
        <p class="muted small">${page.record().uri().collection().equals(parent.collection()) ? "In reply to" : "Part of"}</p>
        $unsafe{page.cardHtml(parent)}
    </div>
@endif
