@import dev.weir.sandbox.proofs.OAuthError
@param OAuthError error
@template.layout(title = "This sign-in cannot go on", content = @`
    <div class="tight">
        <h1>This sign-in cannot go on</h1>
        <p>${error.description()}.</p>
    </div>
    <dl class="facts ruled">
        <dt>Error</dt>
        <dd><code>${error.code()}</code></dd>
    </dl>
`)
