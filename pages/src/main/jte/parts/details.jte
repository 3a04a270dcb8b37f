@import dev.weir.pages.fields.Detail
@import java.util.List
@param List<Detail> details
@if(!details.isEmpty())
    <dl class="details">
        @for(var detail : details)
            <dt>${detail.name()}</dt>
            @if(detail.address() == null)
                <dd dir="auto">${detail.text()}</dd>
            @else
                <dd><a href="${detail.address()}" rel="nofollow ugc noreferrer">${detail.text()}</a></dd>
            @endif
        @endfor
    </dl>
@endif
