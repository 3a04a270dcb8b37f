@import dev.weir.pages.records.Framed
@import dev.weir.pages.shell.Links
@param Links links
@param Framed page
<article class="record-card" data-uri="${page.record().uri().toString()}" data-renderer="${page.renderer()}">
    @template.records.framed(links = links, framed = page)
</article>
