@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="profile">
    @if(page.isPage())
        @template.parts.picture(picture = page.banner().orElse(null), role = "banner")
    @endif
    <div class="beside">
        @template.parts.picture(picture = page.avatar().orElse(null), role = "portrait")
        @template.parts.title(page = page)
    </div>
    @template.parts.text(page = page)
    @if(page.isPage())
        @template.parts.pictures(pictures = page.pictures())
        @template.parts.entry(page = page, entry = page.link().orElse(null))
        @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE, Part.DURATION))
    @endif
    @template.parts.entries(page = page)
    @template.parts.rest(page = page)
</div>
