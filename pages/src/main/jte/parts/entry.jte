@import dev.weir.pages.shell.Wording
@import dev.weir.pages.fields.Sheet
@import dev.weir.pages.fields.Values
@param Sheet page
@param Values.Entry entry
@if(entry != null && entry.url() != null)
    <a class="outlink" href="${entry.url().url().toASCIIString()}" rel="nofollow ugc noreferrer">
        <strong dir="auto">${entry.text().isBlank() ? entry.url().host() : Wording.shorten(entry.text(), 300)}</strong>
        @if(!entry.note().isBlank())
            <span dir="auto">${Wording.shorten(entry.note(), 300)}</span>
        @endif
        <small>${Wording.shorten(entry.url().url().toASCIIString(), 120)}</small>
    </a>
@elseif(entry != null)
    @if(!entry.text().isBlank())
        <p class="entry" dir="auto">${Wording.shorten(entry.text(), 1000)}</p>
    @endif
    @if(entry.reference() != null)
        $unsafe{page.cardHtml(entry.reference())}
    @endif
@endif
