@import dev.weir.pages.render.Person
@import dev.weir.pages.shell.Links
@param Links links
@param Person page
<article class="record-card" data-uri="at://${page.did().value()}">
    @template.records.who(links = links, person = page)
</article>
