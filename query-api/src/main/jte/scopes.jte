@import dev.weir.atproto.scopes.ScopeSummary
@param ScopeSummary scopes
@if(scopes.isIdentityOnly())
    <p class="muted">Only to know who you are. Nothing in your account can be changed.</p>
@endif
@if(scopes.isFullAccess())
    <p class="notice warning"><strong>Full access.</strong> To create, change and delete any record in your account, upload any file, and call other services in your name.</p>
@endif
@if(!scopes.records().isEmpty())
    <table class="ticks">
        <caption class="unseen">What may be done to the records in your account</caption>
        <thead>
        <tr><th scope="col">Collection</th><th scope="col">Create</th><th scope="col">Update</th><th scope="col">Delete</th></tr>
        </thead>
        <tbody>
        @for(var row : scopes.records())
            <tr>
                <th scope="row"><code>${row.collection()}</code></th>
                @template.tick(row.create())
                @template.tick(row.update())
                @template.tick(row.delete())
            </tr>
        @endfor
        </tbody>
    </table>
@endif
@if(!scopes.uploads().isEmpty())
    <p>Upload files: <code>${String.join(", ", scopes.uploads())}</code></p>
@endif
@for(var call : scopes.calls())
    <p>
        Call <code>${call.methods().contains("*") ? "any method" : String.join(", ", call.methods())}</code>
        in your name at <code>${call.audience().equals("*") ? "any service" : call.audience()}</code>
    </p>
@endfor
@for(String other : scopes.others())
    <p>${other}</p>
@endfor
