@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.AccountList
@param AccountList page
!{var shown = Words.label(page.filter());}
<div class="lead">
    <div class="tight">
        <h1>Accounts</h1>
        <nav class="choices" aria-label="Which accounts">
            @for(var filter : AccountList.Filter.values())
                <a href="${Place.ACCOUNTS.with("show", Words.label(filter), "search", page.search())}" aria-current="${filter == page.filter() ? "true" : null}">${Words.title(filter)}</a>
            @endfor
        </nav>
    </div>
    <form class="tight" action="${Place.ACCOUNTS.path()}" role="search">
        <label for="search">The start of a handle, a DID or a host</label>
        <div class="field">
            <input type="hidden" name="show" value="${shown}">
            <input id="search" name="search" type="search" value="${page.search()}" autocomplete="off" autocapitalize="none" spellcheck="false">
            <button class="primary" type="submit">Find</button>
        </div>
    </form>
</div>
@if(page.accounts().isEmpty())
    <p class="empty">Weir tracks no such account.</p>
@else
    <div class="panel">
        <table class="accounts">
            <thead><tr><th scope="col">Account</th><th scope="col">Standing</th><th scope="col" class="number">Records</th></tr></thead>
            <tbody>
            @for(var account : page.accounts())
                <tr>
                    <th scope="row">
                        <a href="${Place.WHY.with("subject", account.did())}">${account.handle().isEmpty() ? account.did().value() : account.handle()}</a>
                        <small>${account.handle().isEmpty() ? "No verified handle" : account.did().value()}${account.host().isEmpty() ? "" : " on " + account.host()}</small>
                    </th>
                    <td>${account.standing()} <small>${account.problem()}</small></td>
                    <td class="number">${Words.number(account.records())}</td>
                </tr>
            @endfor
            </tbody>
        </table>
    </div>
@endif
@if(page.next() != null)
    <p><a class="button" rel="next" href="${Place.ACCOUNTS.with("show", shown, "search", page.search(), "after", page.next())}">Next page</a></p>
@endif
