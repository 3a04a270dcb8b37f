@import dev.weir.pages.shell.Wording
@import dev.weir.lexicons.pages.Part
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="event">
    !{var starts = page.fields().time(Part.STARTS).orElse(null);}
    !{var ends = page.fields().time(Part.ENDS).orElse(null);}
    <div class="beside">
        @if(starts != null)
            !{var day = Wording.day(starts).split(" ");}
            <p class="leaf" aria-hidden="true"><span>${day[1].substring(0, 3)}</span> ${day[0]}</p>
        @endif
        @template.parts.title(page = page)
    </div>
    <dl class="details">
        <dt>Starts</dt>
        <dd>@if(starts == null)Not said@else<time datetime="${starts.toString()}">${Wording.moment(starts)}</time>@endif</dd>
        @if(ends != null)
            <dt>Ends</dt>
            <dd><time datetime="${ends.toString()}">${Wording.moment(ends)}</time></dd>
        @endif
        @for(var place : page.places())
            <dt>Where</dt>
            <dd dir="auto">${place}</dd>
        @endfor
    </dl>
    @template.parts.text(page = page)
    @if(page.isPage())
        @template.parts.pictures(pictures = page.pictures(Part.BANNER, Part.AVATAR))
        @template.parts.entry(page = page, entry = page.link().orElse(null))
        @template.parts.entries(page = page)
        @template.parts.details(details = page.details(Part.DURATION))
    @endif
    @template.parts.rest(page = page)
</div>
