@import dev.weir.pages.shell.Links
@import dev.weir.pages.explorer.Explorer
@param Links links
@param Explorer.Index page
<header class="lead">
    <div>
        <h1>API explorer</h1>
        <p class="muted">Every query of every app, compiled from its <code>app.yaml</code>. Programs can read the same in <a href="${links.to("/openapi.json")}">OpenAPI</a>.</p>
    </div>
</header>
@if(page.apps().isEmpty())
    @template.shell.empty(title = "No app has a query", text = "Add a namespace, views and queries to an app.yaml, and run weir apply.")
@endif
@for(var app : page.apps())
    <div class="part" id="${app.name()}"><h2>${app.name()}</h2><code class="muted">${app.namespace()}</code></div>
    <ul class="queries">
        @for(var query : app.queries())
            <li>
                <code><a href="${query.link().address()}">${query.link().text()}</a>@if(!query.parameters().isEmpty())(${String.join(", ", query.parameters())})@endif</code>
                <span>${query.summary()}</span>
            </li>
        @endfor
    </ul>
    @if(!app.procedures().isEmpty())
        <p class="small muted">A viewer who is signed in can also post to: ${String.join(", ", app.procedures())}.</p>
    @endif
@endfor
