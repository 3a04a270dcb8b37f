@import dev.weir.oauth.pages.Frame
@import dev.weir.oauth.pages.SignInPage
@import dev.weir.queryapi.http.html.ScopeTable
@param Frame frame
@param SignInPage page
!{boolean hasProblem = !page.problem().isEmpty();}
@template.layout(frame = frame, title = (hasProblem ? "Error: " : "") + page.title(), content = @`
    <div class="tight">
        <h1>${page.title()}</h1>
        <p class="muted">Use your Bluesky account, or any other on the AT Protocol. You give your password to your own server, never to this site.</p>
    </div>
    <form class="tight" method="get" action="${page.action()}">
        <input type="hidden" name="app" value="${page.wish().app()}">
        <input type="hidden" name="return" value="${page.wish().page().value()}">
        <label for="handle">Your handle</label>
        @if(hasProblem)
            <p class="problem" id="problem" role="alert">${page.problem()}</p>
        @endif
        <div class="field">
            <input id="handle" name="handle" value="${page.wish().account()}" placeholder="ana.example.com" required autofocus
                   inputmode="url" autocomplete="username" autocapitalize="none" autocorrect="off" spellcheck="false"
                   aria-invalid="${hasProblem ? "true" : "false"}" aria-describedby="${hasProblem ? "problem hint" : "hint"}">
            <button class="primary" type="submit">Continue</button>
        </div>
        <p class="muted small" id="hint">A DID works too, and so does the address of your server.</p>
    </form>
    <section class="ruled tight" aria-labelledby="asked">
        <h2 id="asked">What you will be asked to allow</h2>
        @if(!page.otherApps().isEmpty())
            <p class="muted small">This includes what ${String.join(" and ", page.otherApps())} needs, so that you stay signed in there.</p>
        @endif
        ${new ScopeTable(page.asked())}
    </section>
`)
