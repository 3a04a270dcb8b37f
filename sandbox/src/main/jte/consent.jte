@import dev.weir.sandbox.consent.ConsentPage
@import dev.weir.sandbox.oauth.ServerMetadata
@param ConsentPage page
@template.layout(title = "Authorize an app", content = @`
    @template.client("An app asks to use your account", page.request().ask().client())
    <form class="stack" method="post" action="${ServerMetadata.AUTHORIZE}">
        @if(!page.notice().isEmpty())
            <p class="notice">${page.notice()}</p>
        @endif
        @if(page.isGiven())
            <div class="account given">
                @template.card(page.accounts().get(0))
                <input type="hidden" name="account" value="${page.accounts().get(0).did().value()}">
            </div>
        @else
            <fieldset class="tight">
                <legend>Pick an account</legend>
                <div class="accounts">
                    @for(var card : page.accounts())
                        <label class="account">
                            @template.card(card)
                            <input type="radio" name="account" value="${card.did().value()}" checked="${card.equals(page.accounts().get(0))}">
                        </label>
                    @endfor
                </div>
            </fieldset>
        @endif
        @if(page.isRemembered())
            <p class="muted">This account has allowed all that the app asks for before.</p>
        @else
            <section class="tight" aria-labelledby="asked">
                <h2 id="asked">What it asks for</h2>
                @for(var bundle : page.permissions().bundles())
                    <p class="notice"><strong><bdi>${bundle.title()}</bdi></strong> <code class="muted">${bundle.id().value()}</code><br><bdi>${bundle.detail()}</bdi></p>
                @endfor
                ${page.table()}
                @for(String word : page.permissions().ignored())
                    <p class="muted small">Not a scope, and so not granted: <code>${word}</code></p>
                @endfor
            </section>
        @endif
        <div class="choices">
            <button class="primary" type="submit" name="decision" value="approve">Authorize</button>
            <button type="submit" name="decision" value="deny">Deny access</button>
            @if(!page.isGiven())
                <button class="quiet" type="submit" name="decision" value="register">New account</button>
            @endif
        </div>
        @template.ticket(page.request())
    </form>
`)
