@import dev.weir.pages.shell.Links
@import dev.weir.pages.explorer.Explorer
@import dev.weir.pages.explorer.QueryPage
@param Links links
@param QueryPage page
!{var here = links.to(Explorer.ROOT + "/" + page.app().namespace() + "." + page.name());}
<div class="bench">
    <div class="stack">
        <header class="tight">
            <p class="kicker"><a href="${links.to(Explorer.ROOT)}">API explorer</a> · ${page.app().namespace()}</p>
            <h1>${page.name()}</h1>
            <p class="muted">${page.summary()}.</p>
        </header>
        @if(page.signIn() != null)
            <p class="notice">This query answers only a viewer. <a href="${page.signIn()}">Sign in</a> to run it.</p>
        @endif
        @if(page.lacksExample())
            <p class="notice">No example was found among the newest records. Fill in the form yourself.</p>
        @endif
        <form class="card" action="${here}">
            @for(var input : page.inputs())
                <div>
                    <label for="field-${input.name()}">${input.name()}@if(input.isRequired()) <span class="flag">required</span>@endif</label>
                    @if(input.choices().isEmpty())
                        <input id="field-${input.name()}" name="${input.name()}" value="${page.values().get(input.name())}" required="${input.isRequired()}" aria-describedby="hint-${input.name()}" autocapitalize="none" spellcheck="false">
                    @else
                        <select id="field-${input.name()}" name="${input.name()}" aria-describedby="hint-${input.name()}">
                            @for(var choice : input.choices())
                                <option value="${choice}" selected="${choice.equals(page.values().get(input.name()))}">${choice.isEmpty() ? "false" : choice}</option>
                            @endfor
                        </select>
                    @endif
                    <p class="small muted" id="hint-${input.name()}">${input.hint()}</p>
                </div>
            @endfor
            <p class="row">
                <button class="primary">Run</button>
                @if(page.inputs().stream().anyMatch(input -> input.isRequired()))<a href="${here}/example" rel="nofollow">Fill in an example</a>@endif
            </p>
        </form>
        <section>
            <div class="part"><h2>From a terminal</h2><button type="button" class="scripted" data-copy="curl" aria-live="polite">Copy</button></div>
            <pre class="source wrapped" id="curl">${page.curl()}</pre>
        </section>
        <section>
            @if(page.outcome() == null)
                @template.shell.empty(title = "No answer yet", text = "Fill in what is required, and run the query.")
            @else
                <div class="part">
                    <h2>Answer</h2>
                    <p class="row small">
                        <span class="${page.outcome().status() == 200 ? "muted" : "problem"}">Status ${page.outcome().status()} · ${page.outcome().millis()} ms</span>
                        <a href="${page.call()}">Raw</a>
                        @if(page.outcome().next() != null)<a rel="next" href="${page.outcome().next()}">Next page</a>@endif
                    </p>
                </div>
                <pre class="source" id="answer" tabindex="0" role="region" aria-label="The answer in JSON">@for(var token : page.outcome().json())@if(token.uri() != null)<a href="${links.page(token.uri())}">${token.text()}</a>@elseif(token.kind() != null)<span class="${token.kind()}">${token.text()}</span>@else${token.text()}@endif@endfor</pre>
            @endif
        </section>
    </div>
    <nav aria-label="Queries of ${page.app().name()}">
        @for(var query : page.app().queries())
            <a href="${query.link().address()}" aria-current="${query.link().text().equals(page.name()) ? "page" : null}">${query.link().text()}</a>
        @endfor
    </nav>
</div>
