@import dev.weir.oauth.pages.AccountPage
@import dev.weir.oauth.pages.Frame
@import dev.weir.queryapi.http.html.ScopeTable
@param Frame frame
@param AccountPage page
@template.layout(frame = frame, title = "Your account", content = @`
    <div class="tight">
        <p class="muted">You are signed in as</p>
        <h1>${page.identity().name()}</h1>
    </div>
    <dl class="facts">
        <dt>DID</dt>
        <dd><code>${page.identity().did().value()}</code></dd>
        <dt>Server</dt>
        <dd>${page.identity().pds().getAuthority()}</dd>
        @if(!page.apps().isEmpty())
            <dt>Apps</dt>
            <dd>${String.join(", ", page.apps())}</dd>
        @endif
        <dt>Until</dt>
        <dd>${page.lastDay()}</dd>
    </dl>
    @for(var link : page.lacking())
        <p class="notice">The app ${link.text()} needs more than you have allowed. <a href="${link.address()}">See what ${link.text()} asks for</a></p>
    @endfor
    <section class="ruled tight" aria-labelledby="granted">
        <h2 id="granted">What you have allowed</h2>
        ${new ScopeTable(page.granted())}
    </section>
    <form class="tight" method="post" action="${page.signOut()}">
        <button type="submit" aria-describedby="effect">Sign out</button>
        <p class="muted small" id="effect">This takes all of it back, for this browser. What you have written stays in your account.</p>
    </form>
`)
