@import dev.weir.pages.shell.Links
@import dev.weir.pages.sites.Bar
@param Links links
@param Bar bar
<div class="site-bar">
    <nav class="pills" aria-label="${bar.name()}">
        @for(var tab : bar.tabs())
            <a href="${tab.address()}" aria-current="${tab.address().equals(bar.here()) ? "page" : null}">${tab.text()}</a>
        @endfor
    </nav>
    <form role="search" action="${bar.tabs().get(0).address()}/search">
        <input type="search" name="q" value="${bar.searched()}" maxlength="256" placeholder="Search" aria-label="Search ${bar.name()}">
        <button aria-label="Search">@template.sites.icon(name = "lens")</button>
    </form>
    @if(bar.signIn() != null)
        <a class="button" href="${bar.signIn()}">Sign in</a>
    @else
        <a class="button" href="${links.to("/oauth/account")}">Account</a>
    @endif
</div>
