@import java.util.List
@import dev.weir.pages.blog.Teaser
@param List<Teaser> posts
@param int level = 2
<ol class="teasers">
    @for(var post : posts)
        <li>
            <div>
                @template.blog.byline(post = post)
                <h2 dir="auto" aria-level="${level}"><a href="${post.link()}">${post.title()}</a></h2>
                @if(post.warning() != null)
                    <p><span class="flag">Warning: ${post.warning()}</span></p>
                @elseif(!post.summary().isEmpty())
                    <p dir="auto">${post.summary()}</p>
                @endif
                @if(!post.facts().isEmpty())<p class="small">${String.join(" · ", post.facts())}</p>@endif
            </div>
            @if(post.cover() != null && post.warning() == null)
                @template.sites.picture(address = post.cover(), seed = post.uri())
            @endif
        </li>
    @endfor
</ol>
