@import dev.weir.sandbox.network.Account
@import java.util.List
@param List<Account> accounts
@template.layout(title = "Accounts", content = @`
    <div class="tight">
        <h1>A network of your own</h1>
        <p class="muted">This address is the PDS, the PLC directory, the handle resolver and the relay. Sign in to your app as any of these accounts. Only <code>createSession</code> asks for the password.</p>
    </div>
    <table>
        <caption class="unseen">The accounts</caption>
        <thead>
        <tr><th scope="col">Handle</th><th scope="col">Password</th></tr>
        </thead>
        <tbody>
        @for(var account : accounts)
            <tr><th scope="row">${account.handle().value()}</th><td><code>${account.credentials().password()}</code></td></tr>
        @endfor
        </tbody>
    </table>
`)
