@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="list">
    @template.parts.title(page = page)
    @template.parts.text(page = page)
    @if(page.isPage())
        @template.parts.pictures(pictures = page.pictures(Part.BANNER, Part.AVATAR))
        @template.parts.entry(page = page, entry = page.link().orElse(null))
    @endif
    @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE, Part.DURATION))
    @if(page.entryCount() == 0)
        <p class="muted">This list is empty.</p>
    @endif
    @template.parts.entries(page = page)
    @template.parts.rest(page = page)
</div>
