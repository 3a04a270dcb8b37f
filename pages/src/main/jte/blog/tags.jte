@import java.util.List
@import dev.weir.pages.shell.Link
@param List<Link> tags
@if(!tags.isEmpty())
    <nav class="topics spaced" aria-label="Tags">
        @for(var tag : tags)<a dir="auto" href="${tag.address()}">${tag.text()}</a>@endfor
    </nav>
@endif
