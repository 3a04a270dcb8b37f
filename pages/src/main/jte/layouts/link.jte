@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="link">
    @template.parts.title(page = page)
    @template.parts.text(page = page)
    @template.parts.entry(page = page, entry = page.link().orElse(null))
    @template.parts.pictures(pictures = page.pictures(Part.BANNER, Part.AVATAR))
    @template.parts.entries(page = page)
    @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE, Part.DURATION))
    @template.parts.rest(page = page)
</div>
