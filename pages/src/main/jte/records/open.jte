@import dev.weir.pages.records.AtRoute
@import dev.weir.pages.shell.Links
@param Links links
@param AtRoute.Opening page
<div class="column">
    <div class="card stack">
        <div class="tight">
            <h1>Open any record</h1>
            <p class="muted">Every record on the network has a page here, whether or not anybody wrote code for its lexicon. What no app indexes is fetched from its account's server, with a proof that the account signed it.</p>
        </div>
        <form class="tight" action="${links.to(Links.AT)}" method="get">
            <label for="uri">A handle, a DID or an AT-URI</label>
            <div class="field">
                <input id="uri" name="uri" value="${page.typed()}" placeholder="at://…" required autocapitalize="none" spellcheck="false" aria-invalid="${page.problem() == null ? null : "true"}" aria-describedby="${page.problem() == null ? null : "problem"}">
                <button class="primary">Open</button>
            </div>
            @if(page.problem() != null)
                <p id="problem" class="problem">${page.problem()}</p>
            @endif
        </form>
    </div>
</div>
