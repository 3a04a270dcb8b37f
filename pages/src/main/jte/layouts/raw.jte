@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.shell.Links
@param Links links
@param Sheet page
<div class="layout" data-layout="raw">
    @if(page.isPage())
        <h1 dir="auto">${page.fields().heading()}</h1>
    @endif
    !{var rows = page.rows();}
    @template.parts.details(details = rows.subList(0, Math.min(rows.size(), page.rowLimit())))
    @if(rows.size() > page.rowLimit())
        <p class="muted small">These are its first ${page.rowLimit()} values.</p>
    @endif
</div>
