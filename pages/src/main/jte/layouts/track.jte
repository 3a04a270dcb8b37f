@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="track">
    <div class="beside">
        @if(page.cover().isPresent())
            @template.parts.picture(picture = page.cover().get(), role = "sleeve")
        @else
            <span class="sleeve">@template.sites.picture(seed = page.record().uri().toString())</span>
        @endif
        <div>
            @template.parts.title(page = page)
            <p class="muted small">${page.length()}</p>
        </div>
    </div>
    @if(page.audio().isPresent())
        <audio controls preload="none" src="${page.audio().get()}" aria-label="${page.fields().heading()}"></audio>
    @else
        <p class="muted small">Its audio is locked, or is kept where this site does not play from.</p>
    @endif
    @if(page.isPage())
        @template.parts.text(page = page)
        @template.parts.pictures(pictures = page.picturesBesideCover())
        @template.parts.entry(page = page, entry = page.link().orElse(null))
        @template.parts.entries(page = page)
        @template.parts.details(details = page.details(Part.STARTS, Part.ENDS, Part.PLACE))
    @endif
    @template.parts.rest(page = page)
</div>
