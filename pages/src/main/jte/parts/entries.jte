@import dev.weir.pages.shell.Wording
@import dev.weir.pages.fields.Sheet
@param Sheet page
@if(page.entryCount() > Math.min(page.entries().size(), 5))
    <p class="muted small">${Wording.count(page.entryCount(), "item")}@if(page.isPage() && page.entryCount() > page.entries().size()), of which these are the first ${page.entries().size()}@endif</p>
@endif
@if(!page.entries().isEmpty())
    <ol class="entries">
        @for(var entry : page.entries())
            <li>@template.parts.entry(page = page, entry = entry)</li>
        @endfor
    </ol>
@endif
