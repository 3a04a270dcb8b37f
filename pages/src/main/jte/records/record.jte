@import dev.weir.atproto.syntax.AtUri
@import dev.weir.lexicons.pages.PageLayout
@import dev.weir.pages.records.RecordPages
@import dev.weir.pages.shell.Links
@param Links links
@param RecordPages.Model page
!{var record = page.framed().record();}
!{var drawing = page.framed().drawing();}
!{var address = links.page(record.uri());}
<div class="column">
    <nav class="crumbs" aria-label="Where this record is">
        <a href="${links.page(record.uri().did())}">${record.author().address()}</a>
        <a href="${links.page(new AtUri(record.uri().did(), record.uri().collection(), null))}">${record.uri().collection().value()}</a>
        <span>${record.uri().rkey().value()}</span>
    </nav>
    <article class="record-page card" data-uri="${record.uri().toString()}" data-renderer="${page.framed().renderer()}">
        @if(drawing == null)
            <h1 class="unseen">${page.framed().fields().kind()} by ${record.author().name()}</h1>
        @elseif(!drawing.drawn().html().contains("<h1"))
            <h1 class="unseen">${page.framed().fields().heading()}</h1>
        @endif
        @template.records.framed(links = links, framed = page.framed())
    </article>
    @if(drawing != null)
        <section class="provenance" aria-label="About this page">
            <p>
                Rendered by ${drawing.drawn().by()}.
                @if(drawing.drawn().source() != null)
                    <a href="${links.page(drawing.drawn().source())}?layout=raw">See its source</a>.
                @endif
                @if(record.place() == null)
                    No app here indexes this collection, so the record was fetched from its account's server, and its signature checked.
                @endif
                @if(page.isUnlisted())
                    It is unlisted: only those who have its address will find it.
                @endif
            </p>
            @for(var note : drawing.notes())
                <p class="notice">${note}</p>
            @endfor
            <dl>
                <dt>Renderer</dt>
                <dd>
                    @for(var name : page.renderers())
                        <a href="${address}?layout=${name}${page.suffix()}" rel="nofollow" aria-current="${name.equals(page.framed().renderer()) ? "true" : null}">${name}</a>
                    @endfor
                </dd>
                <dt>Layout</dt>
                <dd>
                    @for(var name : PageLayout.keys())
                        <a href="${address}?layout=${name}${page.suffix()}" rel="nofollow" aria-current="${name.equals(page.choice()) ? "true" : null}">${name}</a>
                    @endfor
                </dd>
                <dt>For apps</dt>
                <dd>
                    <a href="${address}?format=card${page.suffix()}" rel="nofollow">HTML card</a>
                    <a href="${address}?format=json${page.suffix()}" rel="nofollow">JSON</a>
                </dd>
                <dt>Address</dt>
                <dd><code>${record.uri().toString()}</code></dd>
            </dl>
        </section>
    @endif
</div>
