@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="post">
    @if(page.isPage())
        @template.parts.picture(picture = page.banner().orElse(null), role = "banner")
        @template.parts.title(page = page)
        @template.parts.text(page = page)
        @template.parts.pictures(pictures = page.pictures(Part.AVATAR))
        @template.parts.entry(page = page, entry = page.link().orElse(null))
        @template.parts.entries(page = page)
        @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE, Part.DURATION))
    @else
        <div class="beside">
            <div class="tight">
                @template.parts.title(page = page)
                @template.parts.text(page = page)
            </div>
            @template.parts.picture(picture = page.cover().orElse(null), role = "thumb")
        </div>
    @endif
    @template.parts.rest(page = page)
</div>
