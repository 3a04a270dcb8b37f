@import dev.weir.sandbox.consent.SignUpPage
@import dev.weir.sandbox.oauth.ServerMetadata
@param SignUpPage page
!{boolean hasProblem = !page.problem().isEmpty();}
@template.layout(title = (hasProblem ? "Error: " : "") + "Sign up", content = @`
    @template.client("Make an account for this app", page.request().ask().client())
    <form class="stack" method="post" action="${ServerMetadata.AUTHORIZE}">
        <div class="tight">
            <label for="handle">Handle</label>
            @if(hasProblem)
                <p class="problem" id="problem" role="alert">${page.problem()}</p>
            @endif
            <input id="handle" type="text" name="handle" value="${page.handle()}" required autofocus
                   autocomplete="off" autocapitalize="none" autocorrect="off" spellcheck="false"
                   aria-invalid="${hasProblem ? "true" : "false"}" aria-describedby="${hasProblem ? "problem hint" : "hint"}">
            <p class="muted small" id="hint">It ends in <code>.test</code>. The account begins empty, and stays in the demo's folder.</p>
        </div>
        <div class="choices">
            <button class="primary" type="submit" name="decision" value="create">Create account</button>
            <button type="submit" name="decision" value="deny" formnovalidate>Cancel</button>
        </div>
        @template.ticket(page.request())
    </form>
`)
