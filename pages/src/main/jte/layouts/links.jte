@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="links">
    @template.parts.picture(picture = page.avatar().orElse(null), role = "portrait")
    @template.parts.title(page = page)
    @template.parts.text(page = page)
    @if(page.isPage())
        @template.parts.pictures(pictures = page.pictures(Part.BANNER))
        @template.parts.entry(page = page, entry = page.link().orElse(null))
    @endif
    @template.parts.entries(page = page)
    @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE, Part.DURATION))
    @template.parts.rest(page = page)
</div>
