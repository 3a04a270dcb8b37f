@import dev.weir.pages.blog.Teaser
@import dev.weir.pages.shell.Wording
@param Teaser post
<p class="signed">
    @template.sites.face(person = post.person())
    <span>
        <a href="${post.profile()}"><bdi>${post.person().name()}</bdi></a>
        @if(post.publication() != null) in <a href="${post.publication().address()}"><bdi>${post.publication().text()}</bdi></a>@endif
        <time datetime="${post.time().toString()}">${Wording.day(post.time())}</time>
    </span>
</p>
